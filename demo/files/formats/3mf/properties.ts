import { List } from '../../arrays.js';
import type { Texture } from '../../model.js';
import type { Source } from '../../source.js';
import { fromSrgb } from '../shared/colors.js';
import { imageOf } from '../shared/textures.js';
import type { Archive, Attributes } from './archive.js';

/** A list that triangles choose from: of linear rgb, or of uvs in a texture. */
export interface Group {
  values: List<Float32Array>;
  texture?: Texture;
}

const TILE_STYLES: Record<string, GPUAddressMode> = {
  mirror: 'mirror-repeat',
  clamp: 'clamp-to-edge',
  none: 'clamp-to-edge',
};

const numbersIn = (list = ''): number[] => list.match(/\S+/g)?.map(Number) ?? [];

/** The colours and textures of a model file. A group comes before whatever refers to it. */
export class Properties {
  private readonly groups = new Map<string | undefined, Group | undefined>();
  private readonly textures = new Map<string | undefined, Texture | undefined>();
  /** The group that is being read, and the attributes of its element. */
  private values = new List(Float32Array);
  private header: Attributes = {};

  constructor(
    private readonly archive: Archive,
    private readonly source: Source,
  ) {}

  get(id: string | undefined): Group | undefined {
    if (id && !this.groups.has(id)) this.source.warn('Some triangles refer to colours that the file does not have.');
    return this.groups.get(id);
  }

  /** Takes any element, and passes over those that are not its own. */
  add(name: string, attributes: Attributes): void {
    if (name === 'color' || name === 'base') this.push(parseColor(attributes.color ?? attributes.displaycolor));
    else if (name === 'tex2coord') this.push([Number(attributes.u), 1 - Number(attributes.v)]);
    else if (name === 'composite') this.push(this.mix(numbersIn(attributes.values)));
    else if (name === 'multi')
      this.push(this.entry(this.shownLayer().group, numbersIn(attributes.pindices)[this.shownLayer().index] ?? 0));
    else if (name === 'texture2d') this.textures.set(attributes.id, this.readTexture(attributes));
    else if (/^(basematerials|colorgroup|texture2dgroup|compositematerials|multiproperties)$/.test(name)) {
      [this.values, this.header] = [new List(Float32Array), attributes];
      const texture =
        name === 'multiproperties' ? this.shownLayer().group?.texture : this.textures.get(attributes.texid);
      this.groups.set(
        attributes.id,
        name === 'texture2dgroup' && !texture ? undefined : { values: this.values, texture },
      );
    }
  }

  private push(values: number[]): void {
    for (const value of values) this.values.push(value);
  }

  private entry(group: Group | undefined, index: number): number[] {
    const size = group?.texture ? 2 : 3;
    return Array.from({ length: size }, (_, i) => group?.values.view()[size * index + i] ?? NaN);
  }

  /** Of several layers, only the top one is shown. */
  private shownLayer(): { index: number; group?: Group } {
    const ids = this.header.pids?.match(/\S+/g) ?? [];
    return { index: ids.length - 1, group: this.groups.get(ids.at(-1)) };
  }

  private mix(shares: number[]): number[] {
    const colors = numbersIn(this.header.matindices).map((index) =>
      this.entry(this.groups.get(this.header.matid), index),
    );
    const total = shares.reduce((a, b) => a + b, 0);
    return [0, 1, 2].map(
      (channel) => colors.reduce((sum, color, i) => sum + color[channel] * (shares[i] ?? 0), 0) / total,
    );
  }

  private readTexture({ path = '', tilestyleu = '', tilestylev = '', filter }: Attributes): Texture | undefined {
    const image = imageOf(path, this.archive.find(path) ?? new Uint8Array(), this.source.warn);
    const [addressModeU, addressModeV] = [tilestyleu, tilestylev].map((style) => TILE_STYLES[style] ?? 'repeat');
    return (
      image && { image, sampler: { addressModeU, addressModeV, magFilter: filter === 'nearest' ? filter : 'linear' } }
    );
  }
}

/** From "#RRGGBB", which an alpha may follow. */
function parseColor(text = ''): number[] {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(text.slice(at, at + 2), 16) / 255);
  return fromSrgb(red, green, blue);
}
