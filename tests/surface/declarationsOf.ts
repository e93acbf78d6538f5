import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { parse } from '@babel/parser';

const modules = new Map();

/** A declaration file's names: what it declares, what it takes from other files of the package, and what it exports. */
function moduleAt(file) {
  if (modules.has(file)) return modules.get(file);
  const text = readFileSync(file, 'utf8');
  const { program } = parse(text, {
    sourceType: 'module',
    plugins: [['typescript', { dts: true }]],
    attachComment: false,
  });
  const module = { text, declared: [], taken: new Map(), exported: [] };
  for (const statement of program.body) {
    const { type, source, specifiers = [], declaration = statement } = statement;
    if (type === 'ExportAllDeclaration') throw new Error(`${file} must name what it exports.`);
    const isExport = type === 'ExportNamedDeclaration';
    for (const { imported, local, exported } of specifiers) {
      if (isExport) module.exported.push(exported.name);
      if (source?.value.startsWith('.'))
        module.taken.set((exported ?? local).name, [fileFor(source.value, file), (imported ?? local).name]);
    }
    const name = (declaration?.id ?? declaration?.declarations?.[0].id)?.name;
    if (name) module.declared.push({ name, node: declaration });
    if (name && isExport) module.exported.push(name);
  }
  modules.set(file, module);
  return module;
}

const fileFor = (specifier, from) => resolve(dirname(from), specifier.replace(/\.js$/, '.d.ts'));

/** Where a name is declared: several times for an overload, and never for a library's type. */
function find(file, name) {
  const { declared, taken } = moduleAt(file);
  if (taken.has(name)) return find(...taken.get(name));
  return declared.filter((one) => one.name === name).map((one) => ({ ...one, file }));
}

function* mentionedIn(node, file) {
  if (typeof node !== 'object' || node === null) return;
  if (node.type === 'TSImportType' && node.argument.value.startsWith('.'))
    yield* find(fileFor(node.argument.value, file), node.qualifier?.name);
  const name = (node.typeName ?? node.exprName ?? node.expression ?? node.superClass)?.name;
  if (name) yield* find(file, name);
  for (const child of Object.values(node)) yield* mentionedIn(child, file);
}

function textOf({ file, node }) {
  return moduleAt(file)
    .text.slice(node.start, node.end)
    .replace(/^ *\/\*\*.*?\*\/\n/gms, '')
    .replace(/^declare |import\(['"]\.[^)]*\)\./g, '');
}

const byName = (a, b) => a.name.localeCompare(b.name, 'en');

/** The declarations of what each entry file exports, and of all the types that those lead to, without comments. */
export function declarationsOf(entryFiles) {
  const exported = entryFiles.map((file) => [...new Set(moduleAt(file).exported)].flatMap((name) => find(file, name)));
  const reached = new Map(exported.flat().map((one) => [one.node, one]));
  const exportCount = reached.size;
  for (const { node, file } of reached.values()) {
    for (const one of mentionedIn(node, file)) if (!reached.has(one.node)) reached.set(one.node, one);
  }
  return {
    exported: exported.map((list) => list.sort(byName).map(textOf)),
    unnamed: [...reached.values()].slice(exportCount).sort(byName).map(textOf),
  };
}
