import { signal } from '@preact/signals-core';
import type { Geometry, Section } from 'webgpu-clip';
import { toDxf, toGlb, toStl, toSvg, type GeometryExportOptions, type SectionExportOptions } from 'webgpu-clip/export';
import { camera } from '../camera/state.js';
import { currentView } from '../history/saved-view.js';
import { writeView } from '../history/view-file.js';
import { solidsOf } from '../model/solids.js';
import { model, primitiveCounts } from '../model/state.js';
import { modelUnit } from '../model/units.js';
import { withScene, type Connection } from '../picture/connection.js';
import { drawFrame } from '../picture/drawing.js';
import { plannedStorey } from '../planes/plan.js';
import { report, warnings } from '../ui/messages.js';

export type Format = 'STL' | 'GLB' | 'SVG' | 'DXF' | 'PNG';

/** The format that is being written. */
export const exporting = signal<Format | undefined>();

/** Names, colours, layers and file coordinates for the model's first mesh: its triangles, if it has any. */
function options(): GeometryExportOptions & SectionExportOptions {
  const { name, origin, meshes, nodes } = model.value;
  const [{ topology, instances }] = meshes;
  const solids = solidsOf(meshes[0]);
  return {
    name,
    unit: modelUnit.value,
    topology,
    parts: instances.map(({ part, node }) => ({
      name: nodes[node].name,
      color: solids.get(part)!.main.color.map((value) => Math.max(0, Math.min(1, value))),
      layer: nodes[node].class,
    })),
    up: camera.value.up,
    model: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, ...origin, 1],
  };
}

async function readSolid({ scene }: Connection): Promise<Geometry> {
  const solid = await scene.measuredCuts()[0].read({ caps: scene.surface !== undefined });
  if (!solid.indices.length) throw new Error('the planes leave nothing of the parts that show.');
  const [kept, ...left] = primitiveCounts.value.map(({ noun }) => `${noun}s`);
  if (left.length) warnings.value = [`The exported file has the model's ${kept}, without its ${left.join(' and ')}.`];
  return solid;
}

async function readSections({ scene }: Connection): Promise<Section[]> {
  const sections = scene.surface && (await scene.measuredCuts()[0].sections());
  if (!sections?.length) throw new Error('no plane cuts a surface, so there is no section.');
  return sections;
}

/** In file coordinates, unless the format's floats cannot hold them. */
function stlOf(solid: Geometry): BlobPart {
  try {
    return toStl(solid, options());
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const bytes = toStl(solid, { ...options(), model: undefined });
    warnings.value = [
      `STL cannot hold coordinates this large. Add ${model.value.origin.join(', ')} to those exported.`,
    ];
    return bytes;
  }
}

async function takePicture({ renderer }: Connection): Promise<BlobPart> {
  await drawFrame();
  const picture = await new Promise<Blob | null>((resolve) => renderer.target.canvas.toBlob(resolve));
  if (!picture) throw new Error('the browser gave no picture.');
  return picture;
}

const WRITERS: Record<Format, { type: string; write(connection: Connection): Promise<BlobPart> }> = {
  STL: { type: 'model/stl', write: async (gpu) => stlOf(await readSolid(gpu)) },
  GLB: { type: 'model/gltf-binary', write: async (gpu) => toGlb(await readSolid(gpu), options()) },
  SVG: { type: 'image/svg+xml', write: async (gpu) => toSvg(await readSections(gpu), options()) },
  DXF: { type: 'image/vnd.dxf', write: async (gpu) => toDxf(await readSections(gpu), options()) },
  PNG: { type: 'image/png', write: takePicture },
};

function download(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  // No event tells when the browser has taken the data.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

const baseName = (): string => model.value.name.replace(/\.\w+$/, '');

export function saveView(): void {
  download(new Blob([writeView(currentView())], { type: 'application/json' }), `${baseName()}.view.json`);
}

export async function exportAs(format: Format): Promise<void> {
  const { type, write } = WRITERS[format];
  const name = `${baseName()}-${plannedStorey.value?.name ?? 'cut'}.${format.toLowerCase()}`;
  exporting.value = format;
  try {
    const content = await withScene(write);
    if (content === undefined) throw new Error('the model or the graphics device changed meanwhile. Try again.');
    download(new Blob([content], { type }), name);
  } catch (error) {
    report(`Could not export ${format}: ${(error as Error).message}`);
  } finally {
    exporting.value = undefined;
  }
}
