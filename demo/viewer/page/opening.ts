import { signal } from '@preact/signals-core';
import { openFiles } from '../../files/open.js';
import { resetView } from '../camera/state.js';
import { showView } from '../history/saved-view.js';
import { edits } from '../history/undo.js';
import { readView, type SavedView } from '../history/view-file.js';
import { measurements } from '../measure/state.js';
import { model } from '../model/state.js';
import { survey } from '../model/survey.js';
import { chosenUnit, modelUnit } from '../model/units.js';
import { resetRows } from '../parts/rows.js';
import { resetParts } from '../parts/state.js';
import { connection, replaceModel, unavailable } from '../picture/connection.js';
import { makeHalf } from '../planes/presets.js';
import { clearReadings } from '../readings/state.js';
import { plural } from '../ui/format.js';
import { problem, report, warnings } from '../ui/messages.js';
import { tool } from '../ui/settings.js';
import { runInSlices } from '../ui/steps.js';

export const VIEW_EXTENSION = '.json';

const MAX_VIEW_BYTES = 16 * 2 ** 20;

/** The share of the progress bar that reading takes. The rest is for preparing the model on the GPU. */
const READING_SHARE = 0.7;

/** Set while files are being read. */
export const progress = signal<{ fraction: number; stage: string } | undefined>();

/** Whether files are being dragged over the page. */
export const dropping = signal(false);

let current: AbortController | undefined;

export function cancelOpening(): void {
  current?.abort();
  progress.value = undefined;
}

/** The state that a model starts in: whole, framed, and halved by one plane. */
export function startAfresh(): void {
  modelUnit.value = model.value.unit;
  chosenUnit.value = undefined;
  measurements.value = [];
  tool.value = 'select';
  clearReadings();
  resetParts();
  resetRows();
  resetView(model.value.up);
  makeHalf();
  edits.clear();
}

async function openModel(files: File[], signal: AbortSignal): Promise<void> {
  const read = await openFiles(files, {
    signal,
    onProgress: (fraction, stage) => (progress.value = { fraction: READING_SHARE * fraction, stage }),
  });
  const onProgress = (fraction: number): void => {
    if (!signal.aborted)
      progress.value = { fraction: READING_SHARE + (1 - READING_SHARE) * fraction, stage: 'Preparing' };
  };
  try {
    onProgress(0);
    await replaceModel(await runInSlices(survey(read), signal), startAfresh, { signal, onProgress });
  } catch (cause) {
    throw new Error(`${read.name}: ${(cause as Error).message}`, { cause });
  }
  const damaged = connection.value?.scene.textures.filter((texture) => !texture).length;
  warnings.value = [
    ...read.warnings,
    ...(damaged ? [`Left out ${plural(damaged, 'texture')} that this browser cannot decode.`] : []),
  ];
}

async function readViewFile(file: File): Promise<SavedView> {
  try {
    if (file.size > MAX_VIEW_BYTES) throw new Error('it is too large to be a saved view');
    return readView(await file.text());
  } catch (cause) {
    throw new Error(`${file.name}: ${(cause as Error).message}.`, { cause });
  }
}

async function readAndShow(files: File[], signal: AbortSignal): Promise<void> {
  const viewFiles = files.filter(({ name }) => name.toLowerCase().endsWith(VIEW_EXTENSION));
  const modelFiles = files.filter((file) => !viewFiles.includes(file));
  if (viewFiles.length > 1) throw new Error(`${viewFiles[1].name}: only one saved view can be opened at a time.`);
  const view = viewFiles.length ? await readViewFile(viewFiles[0]) : undefined;
  if (modelFiles.length) await openModel(modelFiles, signal);
  if (view && !signal.aborted) showView(view);
}

/** Shows a model, a saved view or both, in place of any that is still being read. On failure nothing changes. */
export async function open(files: File[]): Promise<void> {
  if (!files.length || unavailable.value) return;
  cancelOpening();
  current = new AbortController();
  const { signal } = current;
  problem.value = '';
  progress.value = { fraction: 0, stage: 'Opening' };
  await readAndShow(files, signal).catch((error) => signal.aborted || report(error));
  if (!signal.aborted) progress.value = undefined;
}

export function acceptDrops(): void {
  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;
  addEventListener('dragover', (event) => {
    dropping.value = hasFiles(event);
    if (dropping.value) event.preventDefault();
  });
  addEventListener('dragleave', ({ relatedTarget }) => {
    if (!relatedTarget) dropping.value = false;
  });
  addEventListener('drop', (event) => {
    dropping.value = false;
    if (!hasFiles(event)) return;
    event.preventDefault();
    void open([...event.dataTransfer!.files]);
  });
}
