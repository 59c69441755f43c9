import { IfcAPI, LogLevel } from 'web-ifc';
import type { Source } from '../../source.js';
import { checkExchangeFile } from '../shared/exchange.js';
import { peek } from '../shared/text.js';

type Attribute = { value?: unknown } | Attribute[] | null | undefined;

/** The attributes of an entity, by their places. Those that are read here stand alike in every version of IFC. */
export class Entity {
  constructor(
    readonly id: number,
    readonly type: number,
    private readonly attributes: Attribute[],
  ) {}

  text(place: number): string {
    return String(this.values(place)[0] ?? '').trim();
  }

  /** Its strings and enumerations, in order. web-ifc drops derived attributes, so a unit's have no fixed places. */
  words(): string[] {
    return this.attributes.flatMap((_, place) => this.values(place)).filter((value) => typeof value === 'string');
  }

  /** A number or a reference, if it is set. */
  number(place: number): number | undefined {
    return this.numbers(place)[0];
  }

  numbers(place: number): number[] {
    return this.values(place).map(Number).filter(Number.isFinite);
  }

  private values(place: number): unknown[] {
    const items = [this.attributes[place]].flat() as ({ value?: unknown } | null | undefined)[];
    return items.flatMap((item) => item?.value ?? []);
  }
}

/** A file that web-ifc has parsed. */
export class IfcFile {
  private constructor(
    readonly api: IfcAPI,
    readonly model: number,
  ) {}

  static async open({ bytes, wasm: { ifc: url } }: Source): Promise<IfcFile> {
    const text = checkExchangeFile(bytes, 'an IFC');
    const api = new IfcAPI();
    await api.Init(url ? () => url : undefined, true).catch((cause) => {
      throw new Error('its reader could not be loaded', { cause });
    });
    api.SetLogLevel(LogLevel.LOG_LEVEL_OFF);
    const model = api.OpenModel(text);
    if (model >= 0) return new IfcFile(api, model);
    const schema = /FILE_SCHEMA[\s(]*'([^']*)/i.exec(peek(text, 2 ** 14))?.[1];
    throw new Error(schema ? `the schema ${schema} is not supported` : 'damaged: its header names no schema');
  }

  /** A reference may lead nowhere. */
  get(id: number | undefined): Entity | undefined {
    if (id === undefined || !this.api.GetLineType(this.model, id)) return undefined;
    const line = this.api.GetRawLineData(this.model, id);
    return new Entity(id, line.type, line.arguments ?? []);
  }

  /** The entities of a type and of its subtypes. */
  all(type: number): Entity[] {
    return [...this.api.GetLineIDsWithType(this.model, type, true)].flatMap((id) => this.get(id) ?? []);
  }
}
