import { type AbstractElem, parseSrcModule } from "wesl/core";
import { located, reject, ShaderError, type ShaderFile, unsupported } from "./source.js";

type Kind = "fn" | "struct" | "alias" | "const" | "override" | "gvar";

export interface Declaration {
  readonly file: ShaderFile;
  readonly node: Extract<AbstractElem, { kind: Kind }>;
}

function declaredName(node: Declaration["node"]): string {
  return (node.name.kind === "typeDecl" ? node.name.decl : node.name).ident.originalName;
}

function parseFile(file: ShaderFile): AbstractElem[] {
  const ast = parseSrcModule({ modulePath: file.name, debugFilePath: file.name, src: file.text });
  const problem = ast.diagnostics.find(({ severity }) => severity === "error");
  if (problem) throw new ShaderError(file, problem.start, problem.message);
  return ast.moduleElem.decls;
}

/** The module-scope declarations of all the files, which share one namespace. */
export function parse(files: readonly ShaderFile[]): Map<string, Declaration> {
  const declarations = new Map<string, Declaration>();
  for (const file of files) {
    for (const node of parseFile(file)) {
      located(file, node as { start: number }, () => {
        if (!["fn", "struct", "alias", "const", "override", "gvar"].includes(node.kind)) unsupported(`'${node.kind}'`);
        const declaration = { file, node } as Declaration;
        const name = declaredName(declaration.node);
        if (declarations.has(name)) reject(`'${name}' is declared twice`);
        declarations.set(name, declaration);
      });
    }
  }
  return declarations;
}
