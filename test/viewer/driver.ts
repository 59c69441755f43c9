import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeEach, expect } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'webgpu-clip-viewer-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const SIDES = ['1 2 4 3', '5 7 8 6', '1 5 6 2', '3 4 8 7', '1 3 7 5', '2 6 8 4'];

/** An OBJ file of boxes, as `{ name: [min, max] }`. */
export function boxes(named) {
  const objects = Object.entries(named).map(([name, ends], box) => [
    `o ${name}`,
    ...ends.flatMap(([x]) => ends.flatMap(([, y]) => ends.map(([, , z]) => `v ${x} ${y} ${z}`))),
    ...SIDES.map((side) => `f ${side.replace(/\d/g, (corner) => Number(corner) + 8 * box)}`),
  ]);
  return `${objects.flat().join('\n')}\n`;
}

/** Volume 16 + 4. The first plane keeps z ≤ 1. */
export const BLOCKS = boxes({
  Base: [
    [0, 0, 0],
    [4, 2, 2],
  ],
  '<b>Top</b>': [
    [1, 2, 0],
    [3, 3, 2],
  ],
});

/** Runs in the page before it loads: keeps its devices, and counts its passes. */
export function spy() {
  Object.assign(window, { devices: [], passes: { beginRenderPass: 0, beginComputePass: 0 } });
  const { requestDevice } = GPUAdapter.prototype;
  GPUAdapter.prototype.requestDevice = async function (...args) {
    window.devices.push(await requestDevice.apply(this, args));
    return window.devices.at(-1);
  };
  for (const name in window.passes) {
    const begin = GPUCommandEncoder.prototype[name];
    GPUCommandEncoder.prototype[name] = function (...args) {
      window.passes[name]++;
      return begin.apply(this, args);
    };
  }
}

const toNumber = (text) => parseFloat(text.replaceAll(',', ''));

/** Works the viewer as a user does. Every action waits until the page has drawn and measured its result. */
export class Viewer {
  constructor(page) {
    this.page = page;
  }

  async settle() {
    await this.page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
    await this.page.waitForSelector('canvas[aria-busy="false"]');
  }

  async openPaths(...paths) {
    await (await this.page.$('input[type=file]')).uploadFile(...paths);
    await this.settle();
  }

  /** Opens files that are given as a name and a content in turn. A number for content is the size of an empty file. */
  async open(...pairs) {
    const paths = pairs.filter((_, index) => index % 2 === 0).map((name) => join(folder, name));
    paths.forEach((path, index) => {
      const content = pairs[2 * index + 1];
      writeFileSync(path, typeof content === 'number' ? '' : content);
      if (typeof content === 'number') truncateSync(path, content);
    });
    await this.openPaths(...paths);
  }

  /** The control with this label or text. Opens the drawer that it is in. */
  async control(name) {
    const handle = await this.page.evaluateHandle((name) => {
      const controls = [...document.querySelectorAll('button, input, select')];
      const found = controls.find(
        (one) => (one.ariaLabel ?? (one.closest('label') ?? one).textContent.trim()) === name,
      );
      found?.closest('details:not([open])')?.querySelector('summary').click();
      return found;
    }, name);
    if (!handle.asElement()) throw new Error(`The page has no control named "${name}".`);
    return handle;
  }

  async press(...names) {
    for (const name of names) await (await this.control(name)).click();
    await this.settle();
  }

  async type(name, value) {
    await (await this.control(name)).evaluate((input) => (input.focus(), input.select()));
    await this.page.keyboard.press('Backspace');
    await this.page.keyboard.type(`${value}\n`);
    await this.settle();
  }

  async choose(name, option) {
    await (await this.control(name)).select(option);
    await this.settle();
  }

  /** Presses keys, each with its modifiers as in "Control+z". */
  async keys(...chords) {
    for (const keys of chords.map((chord) => chord.split('+'))) {
      for (const key of keys) await this.page.keyboard.down(key);
      for (const key of keys.reverse()) await this.page.keyboard.up(key);
    }
    await this.settle();
  }

  /** The names in the tree of parts. */
  items(filter = '') {
    return this.page.$$eval(`[role=treeitem]${filter}`, (items) => items.map((item) => item.textContent.trim()));
  }

  async select(name) {
    await this.page.click(`[role=treeitem][aria-label="${name}"] span`);
    await this.settle();
  }

  measurements() {
    return this.page.$$eval('.measurements b', (values) => values.map((value) => value.textContent));
  }

  async value(name) {
    return (await this.control(name)).evaluate((input) => input.valueAsNumber);
  }

  async normal() {
    return Promise.all(['X', 'Y', 'Z'].map((axis) => this.value(`Normal ${axis}`)));
  }

  async center(selector) {
    const { x, y, width, height } = await (await this.page.$(selector)).boundingBox();
    return [x + width / 2, y + height / 2];
  }

  async click([x, y]) {
    await this.page.mouse.click(x, y);
    await this.settle();
  }

  async drag([x, y], [dx, dy], { button = 'left', whileHeld = async () => {} } = {}) {
    await this.page.mouse.move(x, y);
    await this.page.mouse.down({ button });
    await this.page.mouse.move(x + dx, y + dy, { steps: 3 });
    await whileHeld();
    await this.page.mouse.up({ button });
    await this.settle();
  }

  text(selector) {
    return this.page.$eval(selector, (element) => element.textContent.replace(/\s+/g, ' ').trim());
  }

  async volume() {
    return toNumber(await this.text('#volume'));
  }

  /** The rows of a table's body, as a name and numbers. */
  async rows(selector = '.sections') {
    const rows = await this.page.$$eval(`${selector} tbody tr`, (rows) =>
      rows.map((row) => [...row.cells].map((cell) => cell.textContent.replace(/\s+/g, ' ').trim())),
    );
    return rows.map(([name, ...numbers]) => [name, ...numbers.map(toNumber)]);
  }

  /** The numbers of a definition list, by their terms. */
  async numbers(selector) {
    const entries = await this.page.$$eval(`${selector} dt`, (terms) =>
      terms.map((term) => [term.textContent, term.nextElementSibling.textContent]),
    );
    return Object.fromEntries(entries.map(([term, value]) => [term, toNumber(value)]));
  }

  /** Decodes a PNG, by default of what the canvas holds. */
  async picture(png) {
    const { width, height, base64 } = await this.page.evaluate(
      async (png) => {
        const url = png ? `data:image/png;base64,${png}` : document.querySelector('canvas').toDataURL();
        const bitmap = await createImageBitmap(await (await fetch(url)).blob());
        const { width, height } = bitmap;
        const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
        context.drawImage(bitmap, 0, 0);
        const reader = new FileReader();
        reader.readAsDataURL(new Blob([context.getImageData(0, 0, width, height).data]));
        await new Promise((resolve) => (reader.onload = resolve));
        return { width, height, base64: reader.result.split(',')[1] };
      },
      png && Buffer.from(png).toString('base64'),
    );
    return new Picture(width, height, Buffer.from(base64, 'base64'));
  }

  async download(button) {
    const session = await this.page.browser().target().createCDPSession();
    await session.send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath: folder, eventsEnabled: true });
    const begun = new Promise((resolve) => session.once('Browser.downloadWillBegin', resolve));
    const done = new Promise((resolve) =>
      session.on('Browser.downloadProgress', ({ state }) => state === 'completed' && resolve()),
    );
    await this.press(button);
    const [{ suggestedFilename: name }] = await Promise.all([begun, done]);
    const bytes = readFileSync(join(folder, name));
    rmSync(join(folder, name));
    await session.detach();
    return { name, bytes };
  }
}

/** A viewer for one test file, with `BLOCKS` opened afresh for each test. An error in the page fails the test. */
export async function useViewer(site, options = {}) {
  const { page, errors } = await site.open('', { before: spy, ...options });
  const viewer = new Viewer(page);
  await viewer.settle();
  beforeEach(() => viewer.open('blocks.obj', BLOCKS));
  afterEach(() => expect(errors.splice(0)).toEqual([]));
  return viewer;
}

class Picture {
  constructor(width, height, rgba) {
    Object.assign(this, { width, height, rgba });
  }

  at(x, y) {
    const start = 4 * (Math.floor(y) * this.width + Math.floor(x));
    return [...this.rgba.subarray(start, start + 4)];
  }

  get middle() {
    return this.at(this.width / 2, this.height / 2);
  }

  /** The share of pixels that pass a test. */
  share(test) {
    let count = 0;
    for (let y = 0; y < this.height; y++) for (let x = 0; x < this.width; x++) count += test(this.at(x, y), x, y);
    return count / (this.width * this.height);
  }

  get coverage() {
    return this.share(([, , , alpha]) => alpha > 127);
  }

  /** The share of pixels that differ visibly from the other picture's. */
  difference(other, { upsideDown = false } = {}) {
    return this.share((pixel, x, y) =>
      other.at(x, upsideDown ? this.height - 1 - y : y).some((value, channel) => Math.abs(value - pixel[channel]) > 24),
    );
  }
}
