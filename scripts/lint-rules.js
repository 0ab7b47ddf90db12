// ESLint rules that look at more than one file. The published rules against circles pass over type imports.
import { existsSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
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

const noCircles = {
  create({ filename, cwd, report }) {
    const check = (node, specifier) => {
      const imported = typeof specifier === 'string' && fileFor(filename, specifier);
      const chain = imported && chainBetween(imported, filename);
      if (!chain) return;
      const files = [filename, ...chain].map((file) => relative(cwd, file)).join(' → ');
      report({
        node,
        message: `This import closes a circle: ${files}. Move what they share to a file below both.`,
      });
    };
    return {
      'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType': (
        node,
      ) => check(node, node.source?.value),
    };
  },
};

const typesOf = cachedByFile((text) =>
  Array.from(text.matchAll(/^export (?:type|interface|class) (\w+)/gm), ([, name]) => name),
);

const oneMeaningPerType = {
  create({ filename, cwd, report }) {
    const others = readdirSync(join(cwd, 'source'), { recursive: true })
      .map((name) => join(cwd, 'source', name))
      .filter((file) => /(?<!\.d)\.tsx?$/.test(file) && file !== filename)
      .map((file) => [file, typesOf(file)]);
    return {
      'Program > ExportNamedDeclaration > :matches(TSTypeAliasDeclaration, TSInterfaceDeclaration, ClassDeclaration)'({
        id,
      }) {
        const [other] = others.find(([, names]) => names.includes(id.name)) ?? [];
        if (other)
          report({
            node: id,
            message: `${relative(cwd, other)} exports a type called ${id.name} too. Rename one.`,
          });
      },
    };
  },
};

export default { rules: { 'no-circles': noCircles, 'one-meaning-per-type': oneMeaningPerType } };
