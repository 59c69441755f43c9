import { expect, test } from 'vitest';
import { useSite } from '../support/site.ts';

const { open } = await useSite();

const textOf = (page, selector) => page.$eval(selector, (element) => element.textContent);

test('the page runs the chosen case, charts it and offers the report', async () => {
  const { page, errors } = await open('bench/index.html');
  await page.locator('::-p-text(All or none)').click();
  expect(await textOf(page, '#adapter')).toContain('software');
  await page.click('.primary');
  expect(await textOf(page, '[role=alert]')).toBe('Choose at least one case.');

  await page.click('[value="parts/box"]');
  await page.select('[name=scale]', '0.01');
  await page.locator('[name=rounds]').fill('1');
  await page.click('.primary');
  const link = await page.waitForSelector('a[download]');
  const report = await link.evaluate(async ({ href }) => (await fetch(href)).json());

  expect(report).toMatchObject({ rounds: 1, scale: 0.01, cases: [{ name: 'parts/box' }] });
  const charted = await page.$$eval('.chart svg', (bars) => bars.map((bar) => bar.previousElementSibling.textContent));
  expect(charted).toEqual(report.cases[0].methods.map(({ name }) => name));
  expect(await textOf(page, '[role=status]')).toContain('Finished');
  expect(await page.$eval('progress', ({ value }) => value)).toBe(1);
  expect(errors).toEqual([]);
});

test('the dragon is served whole', async () => {
  const { page } = await open('bench/index.html');
  const load = `import('./meshes/dragon.ts').then(async ({ loadDragon }) => (await loadDragon()).indices.length / 3)`;
  expect(await page.evaluate(load)).toBe(871_414);
});

test('without WebGPU the page says what to do', async () => {
  const { page } = await open('bench/index.html', { before: () => delete Navigator.prototype.gpu });
  await page.waitForSelector('[role=alert]');
  expect(await textOf(page, '[role=alert]')).toContain('Use a recent Chrome or Edge');
});
