// Puts off or avoids two slow things that Ink's packages do as they load.
const { Segmenter } = Intl;

/** slice-ansi makes a segmenter, which reads Unicode's tables, and is then hardly ever asked to cut anything. */
class LazySegmenter {
  readonly #make: () => Intl.Segmenter;
  #real: Intl.Segmenter | undefined;

  constructor(...options: ConstructorParameters<typeof Segmenter>) {
    this.#make = () => new Segmenter(...options);
  }

  segment(text: string): Intl.Segments {
    return (this.#real ??= this.#make()).segment(text);
  }
}

export async function withQuickGlobals<Module>(load: () => Promise<Module>): Promise<Module> {
  // Yoga would fetch its code from a data URL, for which Node loads a whole HTTP client.
  const { fetch } = globalThis;
  Object.assign(globalThis, { fetch: undefined });
  Object.assign(Intl, { Segmenter: LazySegmenter });
  try {
    return await load();
  } finally {
    Object.assign(globalThis, { fetch });
    Object.assign(Intl, { Segmenter });
  }
}
