import type { ReactElement, ReactNode } from 'react';
import { closeDialog } from './store.ts';

export function showModal(dialog: HTMLDialogElement | null): void {
  dialog?.showModal();
}

/** Closes on Escape, and on a click outside it. */
export function Modal({ label, className, children }: { label: string; className: string; children: ReactNode }): ReactElement {
  return (
    <dialog ref={showModal} className={`modal ${className}`} aria-label={label} closedby="any" onCancel={closeDialog}>
      {children}
    </dialog>
  );
}
