import { CircleAlert, LoaderCircle } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Waiting } from './content.ts';
import { useDisplay } from './display.ts';
import { cancelExport, useExporting } from './export-job.ts';

/** What is being waited for, what went wrong, or what a click will do. */
export function Status({ waits }: { waits: readonly Waiting[] }): ReactElement | undefined {
  const placing = useDisplay((display) => display.placing);
  const isPlaying = useDisplay((display) => display.isPlaying);
  const exporting = useExporting((state) => state.job);
  const complaint = waits.find((wait) => wait.complaint)?.complaint;
  const progress = exporting?.progress ?? waits.find((wait) => wait.progress)?.progress;
  if (placing && !exporting)
    return <p className="floating result-status">Click where the line {placing === 'from' ? 'starts' : 'ends'}</p>;
  if (!complaint && !progress && (isPlaying || !waits.some(({ isBusy }) => isBusy))) return undefined;
  return (
    <p className="floating result-status" data-patient={!complaint || undefined}>
      {complaint ? <CircleAlert /> : <LoaderCircle className="spin" />}
      {complaint ?? progress?.stage ?? 'Sampling the field'}
      {progress?.fraction !== undefined && <span className="muted">{Math.round(100 * progress.fraction)}%</span>}
      {exporting && (
        <button className="button quiet" onClick={cancelExport}>
          Cancel
        </button>
      )}
    </p>
  );
}
