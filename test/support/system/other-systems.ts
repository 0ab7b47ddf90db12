const preload = new URL('other-system.js', import.meta.url).href;

/** Options for `tintype` or `browse`, which run the program under other-system.js. That describes `plan`. */
export const asOtherSystem = (plan) => ({
  env: { NODE_OPTIONS: `--import=${preload}`, OTHER_SYSTEM: JSON.stringify(plan) },
});

/** With one of ulimit's limits, such as `-v 4000000`. */
export const underLimit = (limit) => ({
  executable: 'sh',
  node: ['-c', `ulimit ${limit}; exec "$0" "$@"`, process.execPath],
});

export const asWindows = asOtherSystem({ windows: true });

/** As on Windows on ARM. From Node 22.13, Node's own SQLite is left. */
export const withoutLibsqlBinary = asOtherSystem({ without: '^@libsql/' });

/** As on FreeBSD with Node 20. */
export const withoutSqlite = asOtherSystem({ without: '^(libsql|node:sqlite)$' });
