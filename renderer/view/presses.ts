/** What the views agree on about the mouse. */
import type { MouseEvent } from 'react';
import type { Pixel } from './camera.ts';

/** A press that moves further than this is a drag. */
export const CLICK_PIXELS = 4;

export const pixelsBetween = (a: Pixel, b: Pixel): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const isAdding = ({ ctrlKey, metaKey, shiftKey }: MouseEvent): boolean => ctrlKey || metaKey || shiftKey;

export function pixelOf({ currentTarget, clientX, clientY }: MouseEvent): Pixel {
  const { left, top } = currentTarget.getBoundingClientRect();
  return [clientX - left, clientY - top];
}
