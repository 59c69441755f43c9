import type { Attribute, Clipper, Cut, EncodeOptions, Mesh, MeshOptions } from 'webgpu-clip';
import type { ModelMesh } from '../../files/model.js';
import { countPrimitives } from '../model/solids.js';
import type { SurveyedModel } from '../model/survey.js';
import { Layer, type Arrangement, type LayerOptions } from './layer.js';
import { uploadTexture, type BaseColor } from './textures.js';

export interface Cutting {
  clipping: EncodeOptions;
  arrangement: Arrangement;
}

/** The parts that are drawn with one texture, or with none. Without `parts` it is all of them. */
export interface Material {
  baseColor?: BaseColor;
  parts?: number[];
}

export interface SceneOptions {
  signal?: AbortSignal;
  onProgress?(fraction: number): void;
}

/** The edges of more placed triangles than this would be a blur, and would take longer to draw than the model. */
const MAX_EDGED_TRIANGLES = 500_000;

type Rule = LayerOptions['shows'];

const isVisible: Rule = ({ hidden }, node) => !hidden[node];
const isMaterial: Rule = ({ hidden, immaterial }, node) => !hidden[node] && !immaterial[node];
const isOpaque: Rule = (states, node) => isMaterial(states, node) && !states.seeThrough[node];

/** The layers that a model's triangles are sorted into. */
const SURFACE_LAYERS = {
  /** Drawn with caps, and picked. */
  opaque: { shows: isOpaque, sections: true },
  /** Blended over that, with the outlines of its sections. */
  translucent: { shows: (states, node) => isVisible(states, node) && !isOpaque(states, node), sections: true },
  /** Tinted over both. */
  highlighted: { shows: (states, node) => isVisible(states, node) && states.highlighted[node] === 1 },
  /** Never drawn. It is measured and exported while it differs from the opaque one. */
  material: { shows: isMaterial, sections: true },
} satisfies Record<string, Pick<LayerOptions, 'shows' | 'sections'>>;

type SurfaceLayers = Record<keyof typeof SURFACE_LAYERS, Layer>;

function meshOptions({ topology, positions, indices, parts, colors, normals, uvs }: ModelMesh): MeshOptions {
  // In the order of the locations in surface.wgsl.
  const attributes: Record<string, Attribute> = { color: { data: colors, size: 3 } };
  if (normals && topology === 'triangle-list') attributes.normal = { data: normals, size: 3 };
  if (uvs && topology === 'triangle-list') attributes.uv = { data: uvs, size: 2 };
  return { topology, positions, indices, attributes, parts };
}

function materialsOf({ parts }: ModelMesh, textures: (BaseColor | undefined)[]): Material[] {
  const partsWith = new Map<BaseColor | undefined, number[]>();
  parts.forEach(({ texture }, part) => {
    const baseColor = texture === undefined ? undefined : textures[texture];
    if (!partsWith.get(baseColor)?.push(part)) partsWith.set(baseColor, [part]);
  });
  return [...partsWith].map(([baseColor, some]) => ({ baseColor, parts: partsWith.size > 1 ? some : undefined }));
}

/** One model on one device. */
export class Scene {
  surface?: SurfaceLayers;
  /** The sharp edges of the surface, unless it is too large. */
  creases?: Layer;
  /** The model's own lines and points. */
  readonly plain: Layer[] = [];
  materials: Material[] = [];
  /** One for each of the model's, or undefined where the image is damaged. */
  readonly textures: (BaseColor | undefined)[] = [];
  readonly #meshes: Mesh[] = [];
  #cutting!: Cutting;

  private constructor(readonly clipper: Clipper) {}

  /** Prepares the model while the page stays responsive. If it fails or is aborted, nothing is left on the GPU. */
  static async create(clipper: Clipper, model: SurveyedModel, options: SceneOptions = {}): Promise<Scene> {
    const scene = new Scene(clipper);
    try {
      await scene.#load(model, options);
      return scene;
    } catch (error) {
      scene.destroy();
      throw error;
    }
  }

  /** The layers that have something to draw. */
  get drawn(): Layer[] {
    const { opaque, translucent, highlighted } = this.surface ?? {};
    const layers = [opaque, translucent, highlighted, this.creases, ...this.plain];
    return layers.filter((layer): layer is Layer => layer?.isEmpty === false);
  }

  /** Submits the compute passes, so that what is drawn or asked next is for this state. Free if it is the same. */
  clip(cutting: Cutting): void {
    this.#cutting = cutting;
    for (const layer of [...Object.values(this.surface ?? {}), this.creases, ...this.plain]) {
      layer?.arrange(cutting.arrangement);
    }
    this.#encode(this.drawn);
  }

  /** For each of the model's meshes, the cut to measure and to export: what shows, without rooms and openings. */
  measuredCuts(): Cut[] {
    const { hidden, seeThrough } = this.#cutting.arrangement;
    const isAllOpaque = seeThrough.every((isSeeThrough, node) => !isSeeThrough || hidden[node]);
    const layers = this.surface ? [this.surface[isAllOpaque ? 'opaque' : 'material'], ...this.plain] : this.plain;
    this.#encode(layers);
    return layers.map(({ cut }) => cut);
  }

  destroy(): void {
    for (const mesh of this.#meshes) mesh.destroy();
    for (const baseColor of this.textures) baseColor?.texture.destroy();
  }

  #encode(layers: Layer[]): void {
    const { device } = this.clipper;
    const encoder = device.createCommandEncoder({ label: 'viewer clip' });
    for (const layer of layers) layer.encode(encoder, this.#cutting.clipping);
    device.queue.submit([encoder.finish({ label: 'viewer clip' })]);
  }

  async #addMesh(options: MeshOptions, { signal, onProgress }: SceneOptions): Promise<Mesh> {
    const sections = options.topology === 'triangle-list';
    const mesh = await this.clipper.createMeshAsync({ ...options, reorder: true }, { sections, signal, onProgress });
    this.#meshes.push(mesh);
    return mesh;
  }

  async #load({ meshes, surface, creases, textures }: SurveyedModel, options: SceneOptions): Promise<void> {
    const { signal } = options;
    for (const source of meshes) {
      // The first mesh takes nearly all of the time.
      const mesh = await this.#addMesh(meshOptions(source), source === meshes[0] ? options : { signal });
      const shared = { mesh, instances: source.instances };
      if (source === surface) {
        const layers = Object.entries(SURFACE_LAYERS).map(([name, rule]) => [name, new Layer({ ...shared, ...rule })]);
        this.surface = Object.fromEntries(layers) as SurfaceLayers;
      } else this.plain.push(new Layer({ ...shared, shows: isVisible }));
    }
    if (creases?.parts.length && countPrimitives(surface!).count <= MAX_EDGED_TRIANGLES) {
      const { topology, positions, indices, parts, instances } = creases;
      const mesh = await this.#addMesh({ topology, positions, indices, parts }, { signal });
      this.creases = new Layer({ mesh, instances, shows: isVisible });
    }
    for (const texture of textures) {
      this.textures.push(await uploadTexture(this.clipper.device, texture));
      signal?.throwIfAborted();
    }
    if (surface) this.materials = materialsOf(surface, this.textures);
  }
}
