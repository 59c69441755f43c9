// The build writes each variable that a compute pass binds as a #, the number of its address space, and its name.
// That takes fewer bytes, and lets a pass number the variables of all its files.

const ADDRESS_SPACES = ['uniform', 'storage', 'storage,read_write'];

/** For the build, on compacted code. */
export const markBindings = (code: string): string =>
  code.replace(/@group\(0\)@binding\(\d+\)var<(.*?)>/g, (_, space) => `#${ADDRESS_SPACES.indexOf(space)}`);

/** Spells the declarations out again, and adds each name to `variables` at the number of its binding. */
export const declareBindings = (marked: string, variables: string[]): string =>
  marked.replace(
    /#(.)(\w+)/g,
    (_, space, name) => `@group(0)@binding(${variables.push(name) - 1})var<${ADDRESS_SPACES[space]}>${name}`,
  );
