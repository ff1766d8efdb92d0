// C expressions for the parameters of a call, and for the members of a structure at some address.
import { commandNamed, extentOf, isPointer, structNamed, type Declaration } from "./vulkan-types";

function cTypeOf(declaration: Declaration): string {
  return isPointer(declaration) ? "const char *" : `uint${8 * extentOf(declaration).size}_t`;
}

export class Scope {
  readonly declarations: readonly (Declaration & { readonly offset?: number })[];

  /** `base` is where the structure lies. A call has none, and its parameters are p0, p1 and so on. */
  constructor(
    readonly owner: string,
    readonly base?: string,
  ) {
    this.declarations =
      base === undefined ? commandNamed(owner).parameters : structNamed(owner).members;
  }

  find(name: string): Declaration & { readonly offset?: number } {
    const found = this.declarations.find((each) => each.name === name);
    if (!found) throw new Error(`${this.owner} has no ${name}`);
    return found;
  }

  addressOf(name: string): string {
    return `${String(this.base)} + ${Number(this.find(name).offset)}`;
  }

  /**
   * `path` may lead into a structure, as in `input.opMode`, or through a pointer, as in `pInfo->buffer`.
   * It gives 0 if that cannot be read.
   */
  valueOf(path: string): string {
    const [outer = "", inner] = path.split(".");
    if (inner !== undefined)
      return new Scope(this.find(outer).type, this.addressOf(outer)).valueOf(inner);
    const [name = "", member] = path.split("->");
    const declaration = this.find(name);
    const value =
      this.base === undefined
        ? `${isPointer(declaration) ? "(const char *)" : ""}p${this.declarations.indexOf(declaration)}`
        : `READ(${cTypeOf(declaration)}, ${this.addressOf(name)})`;
    if (member === undefined) return value;
    const { size } = structNamed(declaration.type);
    return `(may_read(${value}, ${size}) ? ${new Scope(declaration.type, value).valueOf(member)} : 0)`;
  }

  /** How many elements the array behind that pointer has. */
  lengthOf({ length = "1" }: Declaration): string {
    const [path = ""] = length.split(",");
    if (path === "1") return path;
    const isBehindPointer = !path.includes("->") && isPointer(this.find(path));
    return isBehindPointer ? `READ_OR_0(uint32_t, ${this.valueOf(path)})` : this.valueOf(path);
  }

  /** Replaces each `$name` in C with its value. */
  expand(code: string): string {
    return code.replace(/\$(\w+(?:(?:->|\.)\w+)?)/g, (_, path: string) => this.valueOf(path));
  }
}
