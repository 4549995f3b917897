import { join } from 'node:path';
import ts from 'typescript';
import { exports as EXPORTS, name as NAME } from '../../package.json';
import { FULL, project, SILENT_SUCCESS } from './apps';

const INSTALLED = join(FULL, 'node_modules', NAME);

/** Inner pieces of exported types, which a program has no reason to write by name. */
const UNNAMED = [
  ...['AuditOptions', 'EventListener', 'Preset', 'Scoped', 'ScopeOption', 'UnavailableCode'],
  ...['Context', 'Helper', 'Migration', 'NamedMigration', 'Validate', 'Verdict'],
];

/** The package's own types that its exports name, and that no entry exports. */
function hiddenTypes() {
  const files = Object.values(EXPORTS)
    .filter((entry) => entry.import)
    .map((entry) => join(INSTALLED, entry.import.replace('.mjs', '.d.mts')));
  const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const resolve = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const isOurs = (node) => node.getSourceFile().fileName.startsWith(INSTALLED);

  const exported = new Set(
    files
      .map((file) => checker.getSymbolAtLocation(program.getSourceFile(file)))
      .flatMap((entry) => checker.getExportsOfModule(entry).map(resolve)),
  );
  const hidden = new Set();

  function visit(node, owner) {
    const isBase = ts.isExpressionWithTypeArguments(node);
    if (isBase || ts.isTypeReferenceNode(node)) {
      const symbol = resolve(checker.getSymbolAtLocation(node.typeName ?? node.expression));
      const ours = (symbol.declarations ?? []).filter(isOurs);
      if (ours.length > 0 && !exported.has(symbol) && !ts.isTypeParameterDeclaration(ours[0])) {
        // Nobody needs to name a base interface, but its members are public.
        if (isBase) for (const base of ours) visit(base, owner);
        else if (!UNNAMED.includes(symbol.name)) hidden.add(`${symbol.name}, in ${owner}`);
      }
    }
    ts.forEachChild(node, (child) => visit(child, owner));
  }
  for (const { name, declarations } of exported) {
    for (const declaration of declarations) visit(declaration, name);
  }
  return [...hidden].sort();
}

test('every type that a public signature names is exported', () => {
  expect(hiddenTypes()).toEqual([]);
});

test('the types of a chain’s options and of a validator can be imported', () => {
  const source = `import { passwordPolicy, type FieldOptions, type Validator } from '${NAME}';
    const policy = passwordPolicy();
    const options: FieldOptions = { confirmField: 'again' };
    export const chain = policy.password('password', options);
    export const validator: Validator = policy.validators.topology();`;
  const app = project(FULL, { 'app.mts': source, 'app.cts': source });
  expect(app.compile('--skipLibCheck')).toEqual(SILENT_SUCCESS);
});
