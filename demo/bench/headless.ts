// What scripts/bench.ts calls in the browser.
import type { Report } from './report/report.js';
import { runBenchmark, type Settings } from './run.js';

/** The functions that the script exposes on the page. */
export interface Host {
  showProgress(caseName: string, activity: string): void;
  /** Present if pictures are wanted. `png` is a data URL. */
  savePicture?(caseName: string, method: string, png: string): Promise<void>;
}

function toPng(picture: ImageData): string {
  const canvas = Object.assign(document.createElement('canvas'), { width: picture.width, height: picture.height });
  canvas.getContext('2d', { willReadFrequently: true })!.putImageData(picture, 0, 0);
  return canvas.toDataURL();
}

export function runHeadless(settings: Settings): Promise<Report> {
  const host = window as unknown as Host;
  return runBenchmark(settings, {
    onProgress: (_, caseName, activity) => host.showProgress(caseName, activity),
    onPicture: (caseName, method, picture) => host.savePicture?.(caseName, method, toPng(picture)),
  });
}
