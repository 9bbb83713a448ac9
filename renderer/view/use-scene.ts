import { useCallback, useState, type RefCallback } from 'react';
import { view } from './camera.ts';

/** A scene that lives as long as the element that is given the ref, and whose camera follows the mouse on it. */
export function useScene<S extends { dispose(): void }>(
  Scene: new (stage: HTMLElement) => S,
): [S | undefined, RefCallback<HTMLElement>] {
  const [scene, setScene] = useState<S>();
  const attach = useCallback(
    (stage: HTMLElement) => {
      const made = new Scene(stage);
      const detach = view.attach(stage);
      setScene(made);
      return (): void => {
        detach();
        made.dispose();
      };
    },
    [Scene],
  );
  return [scene, attach];
}
