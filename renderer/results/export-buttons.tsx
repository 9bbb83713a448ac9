/** The report and the exports, for the form of the results. */
import { Check, Download, LoaderCircle } from 'lucide-react';
import type { ReactElement } from 'react';
import { ActionButton, itemOfAction, MenuButton } from '../shell/controls.tsx';
import { EXPORT_ACTIONS, RESULT_ACTIONS } from './actions.ts';
import { useDisplay } from './display.ts';
import { useExporting } from './export-job.ts';
import { useStage } from './stage.ts';

export function ExportButtons(): ReactElement {
  const { job, written } = useExporting();
  // What can be exported follows these.
  useDisplay(({ tools }) => tools);
  useStage(({ shown, chart }) => shown ?? chart);
  const items = [...Object.values(EXPORT_ACTIONS), RESULT_ACTIONS.reportHtml].map((action) => ({
    ...itemOfAction(action, action.group),
    icon: undefined,
  }));
  return (
    <div className="export-buttons">
      <ActionButton action={RESULT_ACTIONS.reportPdf}>Report</ActionButton>
      <MenuButton label="Export" className="button" items={items}>
        {job ? <LoaderCircle className="spin" /> : <Download />} Export
      </MenuButton>
      {written && (
        <p className="note">
          <Check /> Wrote {written}
        </p>
      )}
    </div>
  );
}
