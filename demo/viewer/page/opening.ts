import { signal } from '@preact/signals-core';
import { flatten } from '../../files/flat.js';
import { openFiles } from '../../files/open.js';
import { problem, report, warnings } from '../ui/messages.js';
import { showModel, unavailable } from '../picture/connection.js';

/** Set while files are being read. */
export const progress = signal<{ fraction: number; stage: string } | undefined>();

/** Whether files are being dragged over the page. */
export const dropping = signal(false);

let current: AbortController | undefined;

export function cancelOpening(): void {
  current?.abort();
  progress.value = undefined;
}

async function readAndShow(files: File[], signal: AbortSignal): Promise<void> {
  const model = await openFiles(files, {
    signal,
    onProgress: (fraction, stage) => (progress.value = { fraction, stage }),
  });
  signal.throwIfAborted();
  try {
    showModel(flatten(model));
    warnings.value = model.warnings;
  } catch (cause) {
    throw new Error(`${model.name}: ${(cause as Error).message}`, { cause });
  }
}

/** Shows the model in the files, in place of any that is still being read. On failure the current model stays. */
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
