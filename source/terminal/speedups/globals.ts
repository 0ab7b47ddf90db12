// Two things that Ink's packages do as they load would each add 30 ms to the start.
const { Segmenter } = Intl;

/** slice-ansi makes a segmenter, which reads Unicode's tables, and is then hardly ever asked to cut anything. */
class LateSegmenter {
  readonly #make: () => Intl.Segmenter;
  #real: Intl.Segmenter | undefined;

  constructor(...words: ConstructorParameters<typeof Segmenter>) {
    this.#make = () => new Segmenter(...words);
  }

  segment(text: string): Intl.Segments {
    return (this.#real ??= this.#make()).segment(text);
  }
}

export async function withQuickGlobals<Module>(load: () => Promise<Module>): Promise<Module> {
  // Yoga would fetch its code from a data URL, for which Node loads a whole HTTP client.
  const { fetch } = globalThis;
  Object.assign(globalThis, { fetch: undefined });
  Object.assign(Intl, { Segmenter: LateSegmenter });
  try {
    return await load();
  } finally {
    Object.assign(globalThis, { fetch });
    Object.assign(Intl, { Segmenter });
  }
}
