// A three.js scene with one model clipped. Its caps, its shadow and the raycast all follow the plane.
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import * as THREE from 'three/webgpu';
import { clip } from 'webgpu-clip/three';

const slider = document.querySelector('input')!;
const status = document.querySelector('p')!;
addEventListener('error', ({ message }) => (status.textContent = message));

const renderer = new THREE.WebGPURenderer({ antialias: true, stencil: true });
renderer.shadowMap.enabled = true;
const canvas = document.body.appendChild(renderer.domElement);
const camera = new THREE.PerspectiveCamera(35, 1, 0.1, 50);
camera.position.set(3, 2.5, 8);

function part(name: string, geometry: THREE.BufferGeometry, color: string): THREE.Mesh {
  const mesh = new THREE.Mesh(geometry, new THREE.MeshStandardMaterial({ color, roughness: 0.45 }));
  return Object.assign(mesh, { name, castShadow: true, receiveShadow: true });
}

const model = new THREE.Group().add(
  part('knot', new THREE.TorusKnotGeometry(1.1, 0.36, 240, 40), '#e8833a'),
  part('core', new THREE.IcosahedronGeometry(0.2, 6), '#3aa6e8'),
);
const floor = part('floor', new THREE.CylinderGeometry(3.5, 3.5, 0.1, 96).translate(0, -2.1, 0), '#8a93a3');
const sun = Object.assign(new THREE.DirectionalLight('white', 2.5), { castShadow: true });
sun.position.set(-2, 6, 3);
sun.shadow.mapSize.set(1024, 1024);
const scene = new THREE.Scene().add(model, floor, sun, new THREE.HemisphereLight('white', '#445', 1.2));

// All that clipping takes.
const plane = new THREE.Plane(new THREE.Vector3(0, 0, -1));
await clip(renderer, model, { planes: [plane] });

let changed = true;
renderer.setAnimationLoop(() => {
  plane.constant = slider.valueAsNumber;
  if (changed) renderer.render(scene, camera);
  changed = false;
});

function resize(): void {
  renderer.setPixelRatio(devicePixelRatio);
  renderer.setSize(innerWidth, innerHeight);
  camera.aspect = innerWidth / innerHeight;
  camera.updateProjectionMatrix();
  changed = true;
}

canvas.addEventListener('pointermove', ({ x, y }) => {
  const raycaster = new THREE.Raycaster();
  raycaster.setFromCamera(new THREE.Vector2((2 * x) / innerWidth - 1, 1 - (2 * y) / innerHeight), camera);
  const [hit] = raycaster.intersectObject(model);
  status.textContent = hit ? `The ${hit.object.name}'s ${'plane' in hit ? 'cap' : 'surface'}` : 'Point at the model';
});
new OrbitControls(camera, canvas).addEventListener('change', () => (changed = true));
slider.addEventListener('input', () => (changed = true));
addEventListener('resize', resize);
resize();
status.textContent = 'Point at the model';
