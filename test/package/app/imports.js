// Prints what each entry point exports, and which globals loading them all has added.
import 'three/webgpu';

const before = Reflect.ownKeys(globalThis);
const exported = {};
for (const entry of ['', '/caps', '/export', '/gl', '/occlusion', '/three']) {
  exported[`webgpu-clip${entry}`] = Object.keys(await import(`webgpu-clip${entry}`));
}
const added = Reflect.ownKeys(globalThis).filter((key) => !before.includes(key));
console.log(JSON.stringify({ exported, added: added.map(String) }));
