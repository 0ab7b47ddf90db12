/** Does something of which Node would print that it is experimental, which tells a person nothing. */
export function withoutNodeWarnings<T>(work: () => T): T {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- It is only put back
  const { emitWarning } = process;
  process.emitWarning = () => undefined;
  try {
    return work();
  } finally {
    process.emitWarning = emitWarning;
  }
}
