import { dirname } from "node:path";
import ts from "typescript";

/** The declarations that an entry point exports, and those of its package that they refer to. */
export function reportDeclarations(entry: string): string {
  const program = ts.createProgram([entry], {
    module: ts.ModuleKind.NodeNext,
    types: [],
    noLib: true,
  });
  const checker = program.getTypeChecker();
  const file = program.getSourceFile(entry);
  const module = file && checker.getSymbolAtLocation(file);
  if (!module) throw new Error(`${entry} is missing or exports nothing: build first`);

  const printer = ts.createPrinter({ removeComments: true });
  const resolved = (symbol: ts.Symbol): ts.Symbol =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const statements = new Map<ts.Node, string>();
  const add = (symbol: ts.Symbol): void => {
    for (const declaration of resolved(symbol).declarations ?? []) {
      const statement = ts.isVariableDeclaration(declaration)
        ? declaration.parent.parent
        : declaration;
      const source = statement.getSourceFile();
      if (statement.parent !== source || !source.fileName.startsWith(dirname(entry))) continue;
      if (statements.has(statement)) continue;
      const text = printer.printNode(ts.EmitHint.Unspecified, statement, source);
      // The catalogues' remedies are prose, not API.
      statements.set(
        statement,
        text.replace(/^(export )?(declare )?/, "").replace(/(readonly \S+): ".* .*";/g, "$1;"),
      );
      visit(statement);
    }
  };
  const visit = (node: ts.Node): void => {
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    if (symbol) add(symbol);
    node.forEachChild(visit);
  };

  const exported = checker.getExportsOfModule(module);
  exported.forEach(add);
  const names = exported.map((symbol) => {
    const typeOnly = symbol.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration);
    const isValue = !typeOnly && resolved(symbol).flags & ts.SymbolFlags.Value;
    return `export ${isValue ? "" : "type "}${symbol.name}`;
  });
  return `${[names.sort().join("\n"), ...[...statements.values()].sort()].join("\n\n")}\n`;
}
