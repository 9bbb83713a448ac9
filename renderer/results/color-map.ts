/** Blue through green and yellow to red, lightest in the middle. The picture and its legend share these stops. */
export const COLOR_STOPS: readonly (readonly [number, number, number])[] = [
  [48, 54, 158],
  [52, 112, 224],
  [40, 176, 222],
  [52, 214, 164],
  [150, 228, 84],
  [240, 218, 56],
  [250, 156, 40],
  [230, 84, 28],
  [168, 22, 30],
];

export const COLOR_GRADIENT = `linear-gradient(to top, ${COLOR_STOPS.map((stop) => `rgb(${stop.join(' ')})`).join(', ')})`;
