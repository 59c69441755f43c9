// A component for react-three-fiber that clips its children. It survives StrictMode, which mounts everything twice.
import { Canvas, useThree } from '@react-three/fiber';
import { type ReactElement, type ReactNode, StrictMode, useEffect, useLayoutEffect, useRef, useState } from 'react';
import { createRoot } from 'react-dom/client';
import * as THREE from 'three/webgpu';
import { clip, type Clipping } from 'webgpu-clip/three';

function Clipped({ planes, children }: { planes: THREE.Plane[]; children: ReactNode }): ReactElement {
  const renderer = useThree(({ gl }) => gl as unknown as THREE.WebGPURenderer);
  const invalidate = useThree((state) => state.invalidate);
  const group = useRef<THREE.Group>(null);
  const [clipping, setClipping] = useState<Clipping>();

  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    clip(renderer, group.current!, { planes: [], signal }).then(setClipping, (error: unknown) => {
      if (!signal.aborted) throw error;
    });
    return () => controller.abort();
  }, [renderer]);

  useLayoutEffect(() => {
    if (clipping) clipping.planes = planes;
    invalidate();
  }, [clipping, planes, invalidate]);

  return <group ref={group}>{children}</group>;
}

const BEADS = 24;

/** Places the beads of an InstancedMesh on a ring, each in a colour of its own. */
function stringBeads(beads: THREE.InstancedMesh | null): void {
  for (let i = 0; beads && i < BEADS; i++) {
    const angle = (2 * Math.PI * i) / BEADS;
    beads.setMatrixAt(i, new THREE.Matrix4().makeTranslation(2 * Math.cos(angle), 2 * Math.sin(angle), 0));
    beads.setColorAt(i, new THREE.Color().setHSL(i / BEADS, 0.7, 0.5));
  }
}

const model = (
  <>
    <mesh>
      <icosahedronGeometry args={[1.2, 8]} />
      <meshStandardMaterial color="#e8833a" />
    </mesh>
    <mesh>
      <boxGeometry />
      <meshStandardMaterial color="#3aa6e8" />
    </mesh>
    <instancedMesh ref={stringBeads} args={[undefined, undefined, BEADS]}>
      <sphereGeometry args={[0.25]} />
      <meshStandardMaterial />
    </instancedMesh>
  </>
);

const createRenderer = ({ canvas }: { canvas: unknown }): Promise<THREE.WebGPURenderer> =>
  new THREE.WebGPURenderer({ canvas: canvas as HTMLCanvasElement, antialias: true, stencil: true }).init();

function App(): ReactElement {
  const [isCut, setCut] = useState(true);
  const [offset, setOffset] = useState(0.1);
  const planes = [new THREE.Plane(new THREE.Vector3(0, 0, -1), offset)];
  return (
    <>
      <header>
        <a href="../index.html">webgpu-clip</a>
        <label>
          Plane
          <input
            type="range"
            min={-1.3}
            max={1.3}
            step={0.01}
            value={offset}
            onChange={({ target }) => setOffset(target.valueAsNumber)}
          />
        </label>
        <label>
          <input type="checkbox" checked={isCut} onChange={({ target }) => setCut(target.checked)} /> Cut
        </label>
      </header>
      <Canvas gl={createRenderer} frameloop="demand" camera={{ position: [4, 2.5, 8], fov: 35 }}>
        <StrictMode>
          <hemisphereLight args={['white', '#445', 1.2]} />
          <directionalLight position={[-2, 6, 3]} intensity={2.5} />
          {isCut ? <Clipped planes={planes}>{model}</Clipped> : model}
        </StrictMode>
      </Canvas>
    </>
  );
}

createRoot(document.querySelector('main')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
