import { type BenchMesh, triangleCount } from '../meshes/mesh.js';
import type { Method } from '../methods/method.js';
import type { Target } from './targets.js';

/** Methods that take turns at one job, and what is expected of them. */
export interface Lineup {
  description: string;
  methods: Method[];
  targets: Target[];
}

export interface Case {
  /** `mesh/job`. */
  name: string;
  /** Loads or makes the meshes. */
  lineup(): Lineup | Promise<Lineup>;
}

export function describe(mesh: BenchMesh, job: string): string {
  const list = mesh.instances ?? mesh.parts;
  const parts = list ? ` in ${list.length.toLocaleString('en')} ${mesh.instances ? 'instances' : 'parts'}` : '';
  return `The ${mesh.name}, ${triangleCount(mesh).toLocaleString('en')} triangles${parts}. ${job}`;
}
