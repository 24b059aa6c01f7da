// The shapes of an entry point's exports, as facts that an addition never makes false.
import { API, SymbolFlags, TypeFlags } from "typescript/sync";

/** Callers write values of these types. All others they only read. */
const WRITTEN = /(Options|Input|Store|Definition)$/;

const isOptional = (symbol) => (symbol.flags & SymbolFlags.Optional) !== 0;

class Shapes {
  facts = new Set();
  /** Exported types that go by name elsewhere. All others are spelt out, since their names may change. */
  names = new Map();

  constructor(checker) {
    this.checker = checker;
  }

  /** `open` lists the types on the way here, and `isWritten` says whether the caller supplies the value. */
  describe(type, place) {
    const { checker } = this;
    const { path, optional = false, isWritten, open } = place;
    const say = (what) => void this.facts.add(`${path}${optional ? "?" : ""}: ${what}`);
    const within = (step, more) => ({ path: path + step, isWritten, open: [...open, type.id], ...more });
    if (open.length > 0 && this.names.has(type.id)) return say(this.names.get(type.id));
    if (open.includes(type.id)) return say("as above");
    if (type.isUnionType()) {
      for (const member of type.getTypes()) {
        if (optional && member.flags & TypeFlags.Undefined) continue;
        this.describe(member, { ...place, open: [...open, type.id] });
      }
      return undefined;
    }
    if (type.isIntrinsicType() || type.isLiteralType() || type.isTemplateLiteralType()) {
      return say(type.flags & TypeFlags.BooleanLiteral ? "boolean" : checker.typeToString(type));
    }
    if (!type.isObjectType() && !type.isIntersectionType()) return say("generic");
    if (checker.isTupleType(type) || checker.isArrayType(type)) {
      const isTuple = checker.isTupleType(type);
      say(isTuple ? "tuple" : "list");
      for (const [at, item] of checker.getTypeArguments(type).entries()) {
        this.describe(item, within(isTuple ? `[${at}]` : "[]"));
      }
      return undefined;
    }
    const symbol = type.getSymbol();
    if (symbol && symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface) && isForeign(symbol)) {
      say(symbol.name);
      if (symbol.name === "Promise") this.describe(checker.getTypeArguments(type)[0], within("<>"));
      return undefined;
    }
    // A class that is not exported, such as that of a table, is only handed back as it came.
    if (open.length > 0 && symbol && symbol.flags & SymbolFlags.Class) return say("instance");
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    say(signatures.length === 0 ? "object" : signatures[0].isConstruct ? "class" : "function");
    for (const signature of signatures) this.describeCall(signature, within("()"));
    return signatures.length === 0 ? this.describeMembers(type, within("")) : undefined;
  }

  describeCall(signature, place) {
    const { checker } = this;
    let needed = 0;
    for (const [at, parameter] of signature.getParameters().entries()) {
      const optional = checker.isOptionalParameter(parameter.valueDeclaration.resolve());
      const path = `${place.path.slice(0, -1)}${at + 1})`;
      if (!optional) needed = at + 1;
      this.describe(checker.getTypeOfSymbol(parameter), { ...place, path, optional, isWritten: !place.isWritten });
    }
    if (!place.isWritten) this.facts.add(`${place.path} needs ${needed}`);
    this.describe(signature.getReturnType(), place);
  }

  describeMembers(type, place) {
    const { checker } = this;
    const members = type.getProperties().filter((member) => !/^(__[@#]|#)/.test(member.name) && !isInherited(member));
    // Each model has its own fields, so those of one must not stand in for another's.
    const model = members.find(({ name }) => name === "model");
    const tag = model && checker.getTypeOfSymbol(model);
    const path = tag?.isStringLiteralType() ? `${place.path}{${tag.value}}` : place.path;
    for (const member of members) {
      const at = { ...place, path: `${path}.${member.name}`, optional: isOptional(member) };
      this.describe(checker.getTypeOfSymbol(member), at);
    }
    for (const { valueType } of type.getIndexInfos()) this.describe(valueType, { ...place, path: `${path}.*` });
    const needed = members.filter((member) => !isOptional(member)).map(({ name }) => name);
    if (place.isWritten) this.facts.add(`${path} needs ${needed.sort().join(", ") || "nothing"}`);
  }
}

const isForeign = ({ declarations }) => declarations.some(({ path }) => /node_modules|\/lib\.[^/]*d\.ts$/.test(path));

/** Such as `stack`, from Error. */
const isInherited = ({ declarations }) =>
  declarations.length > 0 && declarations.every(({ path }) => /\/lib\.[^/]*d\.ts$/.test(path));

/** For each file of declarations, the names that it exports; and the facts about all of them. */
export function exportsOf(files, goesByName = () => true) {
  const api = new API();
  try {
    const options = { strict: true, skipLibCheck: true, noEmit: true, types: [] };
    const program = api.createProgram(files, options);
    const { checker } = program.getProject();
    const lists = files.map((file) =>
      checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))),
    );
    const symbols = lists
      .flat()
      .map((symbol) => [symbol.name, symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol]);
    const shapes = new Shapes(checker);
    const roots = [...new Map(symbols.map((entry) => [entry[1].id, entry])).values()].flatMap(([name, symbol]) => {
      const value = symbol.flags & SymbolFlags.Value ? [[name, checker.getTypeOfSymbol(symbol), false]] : [];
      if (!(symbol.flags & SymbolFlags.Type)) return value;
      const type = checker.getDeclaredTypeOfSymbol(symbol);
      if (goesByName(name) && !shapes.names.has(type.id)) {
        shapes.names.set(type.id, name);
        shapes.facts.add(`${name} goes by name`);
      }
      return [...value, [name, type, WRITTEN.test(name)]];
    });
    for (const [path, type, isWritten] of roots) shapes.describe(type, { path, isWritten, open: [] });
    return { names: lists.map((list) => list.map(({ name }) => name)), facts: [...shapes.facts] };
  } finally {
    api.close();
  }
}
