import { expect, test } from 'vitest';
import { Tree, withNodes } from '../../demo/viewer/parts/tree.ts';

const NODES = [
  { name: 'House' },
  { name: 'Ground floor', parent: 0 },
  { name: 'North', parent: 1, class: 'IfcWall' },
  { name: 'Kitchen', parent: 1, immaterial: true },
  { name: 'Stove', parent: 3 },
  { name: 'Roof', parent: 0 },
  { name: 'Shed' },
];
const tree = new Tree(NODES, (node) => node > 1);
const allOpen = tree.mask(() => true);

test('a closed node hides its descendants', () => {
  expect(tree.rows(allOpen)).toEqual([0, 1, 2, 3, 4, 5, 6]);
  expect(tree.rows(withNodes(allOpen, [1], false))).toEqual([0, 1, 5, 6]);
  expect([[...tree.depth], tree.place[5], tree.siblingCount(5)]).toEqual([[0, 1, 2, 2, 3, 1, 0], 2, 2]);
});

test('a search takes words in names and classes, and shows the way to them', () => {
  expect([tree.search('wall NOR'), tree.search('oo'), tree.search('(')]).toEqual([[2], [1, 5], []]);
  const paths = tree.pathsTo(tree.search('stove'));
  expect(tree.rows(paths, paths)).toEqual([0, 1, 3, 4]);
});

test('a group stands for its material, and a room for itself', () => {
  expect([tree.members(0), tree.members(3)]).toEqual([[2, 4, 5], [3]]);
});

test('levels are open at first as far as they fit', () => {
  expect([7, 6, 4, 1].map((most) => tree.rows(tree.openAtFirst(most)).length)).toEqual([7, 6, 4, 4]);
});

test('a hierarchy 50,000 deep needs no stack', () => {
  const nodes = Array.from({ length: 50_000 }, (_, node) => ({ name: `${node}`, parent: node ? node - 1 : undefined }));
  const deep = new Tree(nodes, (node) => node === 49_999);
  const paths = deep.pathsTo(deep.search('49999'));
  expect([deep.rows(paths, paths).length, deep.members(0)]).toEqual([50_000, [49_999]]);
});
