// Works out, for each intercepted call, the fields of its record and the C that fills them.
import { COPIED_MEMBERS, INTERCEPTED, type Interception } from "../../src/bridge/intercepted";
import { CAVEATS } from "./caveats";
import {
  commandNamed,
  elementsOf,
  extentOf,
  isPointer,
  structNamed,
  type Declaration,
} from "./vulkan-types";

/** Field types are those of src/bridge/wire.ts. */
export type Fields = Record<string, string>;

/** A Vulkan structure, or the parameters of a call. The C reads them, and writes to `to`. */
export interface Copy {
  readonly fields: Fields;
  readonly inputs: string[];
  /** For what the driver writes: C for after its success, and for after a refusal. */
  readonly outputs: string[];
  readonly refusals: string[];
}

/** Where a C expression finds a member or parameter, given the C type to read it as. */
type Reader = (declaration: Declaration, cType: string) => string;

/** Each comes after those that it points to. */
export const STRUCT_COPIES = new Map<string, Copy>();

const namesIn = (list = ""): string[] => list.split(" ").filter(Boolean);
export const wireName = (name: string): string => `Wire${name.replace(/^v/, "V")}`;

/** The wire type and the `Shape` of what a pointer leads to. */
function targetOf(declaration: Declaration): [type: string, shape: string] {
  if (declaration.scalar === undefined) return structTarget(declaration.type);
  const { size } = extentOf(declaration);
  if (size < 4 || declaration.form.includes("**"))
    throw new Error(`no rule for copying what ${declaration.name} points to`);
  return [`u${8 * size}`, `&shape_u${8 * size}`];
}

function structTarget(name: string): [type: string, shape: string] {
  if (!STRUCT_COPIES.has(name)) {
    const wanted = COPIED_MEMBERS[name];
    if (wanted === undefined) throw new Error(`list the members of ${name} in src/bridge/calls`);
    const { members } = structNamed(name);
    const read: Reader = (member, cType) =>
      `READ(${cType}, from + ${Number(members.find((each) => each.name === member.name)?.offset)})`;
    STRUCT_COPIES.set(name, new Planner(name, members, read).plan(namesIn(wanted)));
  }
  return [name, `&shape_${name}`];
}

class Planner {
  private readonly copy: Copy = { fields: {}, inputs: [], outputs: [], refusals: [] };

  constructor(
    private readonly owner: string,
    private readonly declared: readonly (Declaration & { offset?: number })[],
    private readonly read: Reader,
  ) {}

  plan(names: readonly string[]): Copy {
    for (const name of names) {
      if (name.startsWith("Vk")) this.link(name);
      else this.value(this.find(name));
    }
    return this.copy;
  }

  private find(name: string): Declaration & { offset?: number } {
    const found = this.declared.find((each) => each.name === name);
    if (!found)
      throw new Error(
        `src/bridge/calls copies ${name}, but ${this.owner} has only ${this.declared.map((each) => each.name).join(", ")}`,
      );
    return found;
  }

  private assign(name: string, type: string, value: string): void {
    const { onlyIf, isHinted } = CAVEATS[`${this.owner}.${name}`] ?? {};
    const assignment = isHinted
      ? `COPY_HINTED(copier, to->${name} = ${value});`
      : `to->${name} = ${value};`;
    this.copy.fields[name] = type;
    this.copy.inputs.push(onlyIf === undefined ? assignment : `if (${onlyIf}) ${assignment}`);
  }

  private link(type: string): void {
    const next = this.read(this.find("pNext"), "const void *");
    const shape = structTarget(type)[1];
    this.assign(
      type,
      `${type}[]`,
      `copy_link(copier, ${next}, ${Number(structNamed(type).sType)}, ${shape})`,
    );
  }

  private value(declaration: Declaration & { offset?: number }): void {
    const { name, form, scalar, offset } = declaration;
    const codeSize = CAVEATS[`${this.owner}.${name}`]?.codeSize;
    if (name === "pNext") this.chain(declaration);
    else if (codeSize !== undefined)
      this.assign(
        name,
        "u32[]",
        `copy_code(copier, ${this.read(declaration, "const void *")}, ${this.read(this.find(codeSize), "size_t")})`,
      );
    else if (declaration.length === "null-terminated")
      this.assign(name, "text", `copy_text(copier, ${this.read(declaration, "const char *")})`);
    else if (isPointer(declaration)) this.pointer(declaration);
    else if (form !== "" || scalar === undefined) {
      // An array or a structure in place travels like one behind a pointer.
      const [type, shape] = targetOf(declaration);
      const start =
        offset === undefined ? this.read(declaration, "const void *") : `from + ${offset}`;
      const copied =
        form === ""
          ? `copy_one(copier, ${start}, ${shape})`
          : `copy_array(copier, ${start}, ${elementsOf(declaration)}, ${shape})`;
      this.assign(name, `${type}[]`, copied);
    } else if (scalar === "function" || declaration.type === "LPCWSTR")
      this.assign(name, "u32", `copy_fact(copier, ${this.read(declaration, "uint64_t")} != 0)`);
    else if (extentOf(declaration).size === 8)
      this.assign(name, "u64", this.read(declaration, "uint64_t"));
    else {
      const copier = name.endsWith("Count") ? "copy_count" : "copy_fact";
      const bits = this.read(declaration, `uint${8 * extentOf(declaration).size}_t`);
      this.assign(name, "u32", `${copier}(copier, ${bits})`);
    }
  }

  private chain(next: Declaration): void {
    const linksAs = CAVEATS[`${this.owner}.pNext`]?.linksAs;
    const shape = linksAs === undefined ? "NULL" : structTarget(linksAs)[1];
    this.assign(
      "pNext",
      "Chain",
      `copy_chain(copier, from, ${this.read(next, "const void *")}, ${shape})`,
    );
  }

  /** A C expression for an array's length, which is copied first if need be. */
  private countOf(length: string): string {
    const [name = "", member] = length.split("->");
    const holder = this.find(name);
    if (!(name in this.copy.fields)) this.value(holder);
    if (member === undefined) return `to->${name}`;
    return `(to->${name}.count ? COPIED(copier->payload, to->${name}, ${wireName(holder.type)})->${member} : 0)`;
  }

  private pointer(declaration: Declaration & { offset?: number }): void {
    const { name, length, form, offset, scalar } = declaration;
    const [type, shape] = targetOf(declaration);
    const address = this.read(declaration, "const void *");
    const count = length === undefined ? "1" : this.countOf(length);
    const atMost = CAVEATS[`${this.owner}.${name}`]?.atMost;
    const whole =
      length === undefined
        ? `copy_one(copier, ${address}, ${shape})`
        : `copy_array(copier, ${address}, ${count}, ${shape})`;
    const probe = `copy_probe(copier, ${address}, ${count}, ${shape})`;
    const isOutput = offset === undefined && !form.startsWith("const");
    if (!isOutput) {
      this.assign(
        name,
        `${type}[]`,
        atMost === undefined ? whole : `${count} > ${atMost} ? ${probe} : ${whole}`,
      );
      return;
    }
    this.assign(name, `${type}[]`, probe);
    this.copy.outputs.push(
      `to->${name} = copy_output(copier, to->${name}, ${address}, ${count}, ${shape});`,
    );
    if (scalar === "handle") this.copy.refusals.push(`clear_handles(${address}, ${count});`);
  }
}

/** In the generated entry points, the parameters are named p0, p1 and so on. */
function planCall(name: string, { copies, adds }: Interception): Copy {
  const { parameters } = commandNamed(name);
  const read: Reader = (parameter, cType) => {
    const value = `p${parameters.indexOf(parameter)}`;
    return parameter.scalar === "float" && parameter.form === ""
      ? `READ(uint32_t, &${value})`
      : `(${cType})${value}`;
  };
  const copy = new Planner(name, parameters, read).plan(namesIn(copies));
  return { ...copy, fields: { ...copy.fields, ...adds } };
}

/** For C that copies a structure by itself. */
export const shapeOf = (name: string): string => structTarget(name)[1];

export const CALL_COPIES = new Map(
  Object.entries<Interception>(INTERCEPTED)
    .filter(([, { body }]) => body === undefined)
    .map(([name, how]) => [name, planCall(name, how)]),
);
