// The plain arguments of a simulated call, as a handler would get them from a real one.
import { PARAMETERS, type Parameter } from "../vulkan/parameters";

type Plain = number | bigint | boolean;

function converted(type: string, value: Plain): Plain {
  if (type === "VkBool32") return Boolean(value);
  if (type === "float") return Math.fround(Number(value));
  const bits = Number(/\d+/.exec(type)?.[0]);
  const whole = type.startsWith("u")
    ? BigInt.asUintN(bits, BigInt(value))
    : BigInt.asIntN(bits, BigInt(value));
  return bits === 64 ? whole : Number(whole);
}

function valueOf({ type, length }: Parameter, given: unknown): Plain | Plain[] {
  if (length === undefined) return converted(type, (given ?? 0) as Plain);
  const values = (given ?? []) as Plain[];
  return Array.from({ length }, (_, index) => converted(type, values[index] ?? 0));
}

/** What is not given is 0. `command` is a promoted name. */
export function simulatedArguments(command: string, given: object = {}): object {
  const parameters = PARAMETERS[command]?.filter(({ isHandle }) => !isHandle) ?? [];
  const values = new Map(Object.entries(given));
  const names = parameters.map(({ name }) => name);
  const stray = [...values.keys()].find((name) => !names.includes(name));
  if (stray !== undefined)
    throw new Error(
      `${command} has no plain argument ${stray}: it has ${names.join(", ") || "none"}`,
    );
  return Object.fromEntries(
    parameters.map((each) => [each.name, valueOf(each, values.get(each.name))]),
  );
}
