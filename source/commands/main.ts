export const main = (words: string[]): Promise<number> => Promise.resolve(words.length);
