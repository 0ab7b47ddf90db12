// ESLint rules that look at more than one file. The published rules against circles pass over type imports.
import { existsSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

function fileFor(importer, specifier) {
  const stem = resolve(dirname(importer), specifier).replace(/\.js$/, '');
  return specifier.startsWith('.') ? [`${stem}.ts`, `${stem}.tsx`].find(existsSync) : undefined;
}

/** An editor keeps ESLint running, so a file is read again once it has changed. */
function cachedByFile(read) {
  const known = new Map();
  return (file) => {
    const { mtimeMs } = statSync(file);
    if (known.get(file)?.mtimeMs !== mtimeMs)
      known.set(file, { mtimeMs, value: read(readFileSync(file, 'utf8'), file) });
    return known.get(file).value;
  };
}

const importsOf = cachedByFile((text, file) =>
  ts.preProcessFile(text).importedFiles.flatMap(({ fileName }) => fileFor(file, fileName) ?? []),
);

/** The shortest chain of imports from one file to another, if there is one. */
function chainBetween(start, end) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === end) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

/** A rule about imports of our own files. `faultIn` is given the imported file, and says what is wrong with that. */
const importRule = (faultIn) => ({
  create: (context) => ({
    'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType'(node) {
      const specifier = node.source?.value;
      const imported = typeof specifier === 'string' && fileFor(context.filename, specifier);
      const message = imported && faultIn(imported, context);
      if (message) context.report({ node, message });
    },
  }),
});

const inSource = (cwd, file) => relative(join(cwd, 'source'), file).replaceAll(sep, '/');

const importDirection = (refusalOf) =>
  importRule((imported, { filename, cwd }) => refusalOf(inSource(cwd, filename), inSource(cwd, imported)));

const noCircles = importRule((imported, { filename, cwd }) => {
  const files = chainBetween(imported, filename)?.map((file) => inSource(cwd, file));
  return (
    files && `This import closes a circle: ${files.join(' → ')}. Move what they share to a file below them.`
  );
});

const typesOf = cachedByFile((text) =>
  Array.from(text.matchAll(/^export (?:type|interface|class) (\w+)/gm), ([, name]) => name),
);

const oneMeaningPerType = {
  create: ({ filename, cwd, report }) => ({
    'Program > ExportNamedDeclaration > :matches(TSTypeAliasDeclaration, TSInterfaceDeclaration, ClassDeclaration)'({
      id,
    }) {
      const other = readdirSync(join(cwd, 'source'), { recursive: true })
        .map((name) => join(cwd, 'source', name))
        .find((file) => /(?<!\.d)\.tsx?$/.test(file) && file !== filename && typesOf(file).includes(id.name));
      if (other)
        report({
          node: id,
          message: `${inSource(cwd, other)} exports a type called ${id.name} too. Rename one.`,
        });
    },
  }),
};

/** `refusalOf(importer, imported)` says why one file may not import another, if it may not. */
export const pluginWith = (refusalOf) => ({
  rules: {
    'import-direction': importDirection(refusalOf),
    'no-circles': noCircles,
    'one-meaning-per-type': oneMeaningPerType,
  },
});
