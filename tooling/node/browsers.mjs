/** The oldest browsers that the page runs in, which are Pyodide's, under MDN's names. */
export const OLDEST = { chrome: "112", firefox: "115", safari: "16.4", safari_ios: "16.4" };
