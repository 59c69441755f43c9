import { Color, type Material } from 'three/webgpu';

/** What a cap takes from its mesh's material. Textures and vertex colours say nothing about the inside. */
const SHARED = [
  'color',
  'emissive',
  'emissiveIntensity',
  'specular',
  'shininess',
  'roughness',
  'metalness',
  'transmission',
  'ior',
  'thickness',
  'matcap',
  'gradientMap',
  'envMap',
  'envMapIntensity',
  'opacity',
  'transparent',
  'depthTest',
  'depthWrite',
  'colorWrite',
  'fog',
];

/** The default materials of caps. */
export class Looks {
  readonly #plain = new Map<Material, Material>();

  /** A plain material of the same kind and colour as `material` is now. */
  like(material: Material): Material {
    let plain = this.#plain.get(material);
    if (!plain) {
      plain = new (material.constructor as new () => Material)();
      plain.name = 'webgpu-clip cap';
      this.#plain.set(material, plain);
      material.addEventListener('dispose', this.#forget);
    }
    for (const name of SHARED) if (name in material) Reflect.set(plain, name, Reflect.get(material, name));
    // A glow that a texture confines to a few spots would light up the whole cap.
    if (Reflect.get(material, 'emissiveMap')) Reflect.set(plain, 'emissive', new Color(0));
    if (plain.userData.version !== material.version) plain.needsUpdate = true;
    plain.userData.version = material.version;
    return plain;
  }

  dispose(): void {
    for (const target of this.#plain.keys()) this.#forget({ target });
  }

  readonly #forget = ({ target }: { target: Material }): void => {
    target.removeEventListener('dispose', this.#forget);
    this.#plain.get(target)?.dispose();
    this.#plain.delete(target);
  };
}

/** Runs `draw` with a material in another state. Unlike a copy, this follows every change that its owner makes. */
export function inState(material: Material, state: object, draw: () => void): void {
  const before = Object.keys(state).map((name) => [name, Reflect.get(material, name)] as const);
  Object.assign(material, state);
  try {
    draw();
  } finally {
    for (const [name, value] of before) {
      if (value === undefined) Reflect.deleteProperty(material, name);
      else Reflect.set(material, name, value);
    }
  }
}
