/** As `engines` in package.json says. */
export const OLDEST_NODE = "20.11";

/** `version` is like `process.versions.node`. */
export function isSupportedNode(version: string): boolean {
  const rank = (text: string): number => {
    const [major = 0, minor = 0] = text.split(".").map(Number);
    return major * 1000 + minor;
  };
  return rank(version) >= rank(OLDEST_NODE);
}
