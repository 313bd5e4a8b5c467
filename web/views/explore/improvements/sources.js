/** Where a list of figures comes from. */

/** "Erlang C and simulation". @param {{model: string | null}[]} figures */
export function sources(figures) {
  return new Intl.ListFormat("en-GB").format(new Set(figures.flatMap(({ model }) => model ?? [])));
}
