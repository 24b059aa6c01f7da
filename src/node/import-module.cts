/** Stays outside the command line's bundle, because code that V8 restores from bytecode cannot call `import`. */
const importModule = (address: string): Promise<{ readonly default?: unknown }> => import(address);
export = importModule;
