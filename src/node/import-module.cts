/** Code that V8 restores from bytecode cannot call `import`, so in the bundle the launcher supplies this function. */
const importModule = (address: string): Promise<{ readonly default?: unknown }> => import(address);
export = importModule;
