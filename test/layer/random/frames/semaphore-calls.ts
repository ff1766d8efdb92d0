// Random calls on a few semaphores, legal or not. Each turn is a call, or a short round that is legal alone.
import fc from "fast-check";
import { Dice } from "../dice";

export const turns = fc.array(fc.array(fc.nat(9999), { minLength: 23, maxLength: 23 }), {
  minLength: 20,
  maxLength: 60,
});

const SETUP = `
  device d gpu=short-timelines
  queue q0
  queue q1 index=1
  swapchain w
  swapchain front mode=shared-demand
  fence f0,f1
  semaphore s0,s1,s2
  semaphore t0,t1 timeline=0`;

const LIMIT = 2 ** 31 - 1;

function linesOf(dice: Dice, last: Map<string, number>): string[] {
  const pick = (...choices: string[]) => dice.among(choices) ?? "";
  const perhaps = (times: number, word: string) => (dice.oneIn(times) ? word : "");
  const [q, other] = [pick("q0", "q0", "q1"), pick("q0", "q1")];
  const [s, t, f] = [pick("s0", "s0", "s1", "s2"), pick("t0", "t0", "t1"), pick("f0", "f1")];
  const [w, image] = [pick("w", "w", "w", "w", "front"), dice.below(2)];
  const verb = pick("submit", "submit", "submit2", "bind-sparse");
  const on = (queue: string) => `${verb} ${queue} ${verb === "bind-sparse" ? "" : "-"}`;
  const near = () => Math.max(0, (last.get(t) ?? 0) + (dice.among([0, 0, 0, -1, 1, 2]) ?? 0));
  const next = () => {
    last.set(t, (last.get(t) ?? 0) + (dice.among([1, 1, 1, 1, 1, 1, 2, 3, LIMIT - 1]) ?? 1));
    return `${t}:${last.get(t)}`;
  };
  const fails = () => perhaps(9, "returns=OUT_OF_MEMORY");
  const show = `present ${q} ${w} image=${image} wait=${s}`;
  const acquire = `acquire ${w} gives=${image}`;
  const fenced = [`wait ${f}`, `reset-fence ${f}`];
  const rounds = [
    () => [`${on(q)} signal=${s} ${fails()}`],
    () => [`${on(q)} wait=${s} ${perhaps(2, `signal=${s}`)} ${fails()}`],
    () => [`${on(q)} signal=${s}`, `${on(other)} wait=${s} ${fails()}`],
    () => [`${on(q)} signal=${s}`, `${on(other)} wait=${s} fence=${f}`, ...fenced],
    () => [`submit ${q} - signal=${s} + - wait=${s} signal=${next()} ${fails()}`],
    () => [`${on(q)} signal=${next()} ${fails()}`],
    () => [`${on(q)} signal=${t}:${near()}`],
    () => [`${on(q)} wait=${t}:${near()} ${perhaps(2, `signal=${pick(s, next())}`)} ${fails()}`],
    () => [`${on(q)} signal=${next()}`, `wait-value ${t}:${last.get(t)}`],
    () => [`signal ${dice.oneIn(3) ? `${t}:${near()}` : next()} ${fails()}`],
    () => [pick(`wait-value ${t}:${near()}`, `poll ${t} gives=${near()}`)],
    () => [`wait-value t0:${near()},t1:${near()} ${perhaps(2, "any")}`],
    () => [`${on(q)} signal=${s}`, `${show} ${perhaps(5, "returns=OUT_OF_DATE")}`],
    () => [`${on(q)} signal=${s}`, `${show} fence=${f} ${fails()}`, ...(image ? fenced : [])],
    () => [`${on(q)} signal=${s}`, `${show} id=${1 + dice.below(5)}`],
    () => [`wait-present ${w} id=${1 + dice.below(5)}`],
    () => [`${acquire} signal=${s}`, perhaps(2, `${on(q)} wait=${s}`)],
    () => [`${acquire} fence=${f}`, ...fenced],
    () => [`${on(q)} fence=${f}`, ...(image ? fenced : [])],
    () => fenced,
    () => [`idle ${pick(q, q, "d")}`],
    () => [`import ${s} temporary sync-fd ${fails()}`, perhaps(2, `${on(q)} wait=${s}`)],
    () => [perhaps(2, `${on(q)} signal=${s}`), `export ${s} sync-fd ${fails()}`],
    () => [`destroy ${s}`, `semaphore ${s}`],
    () => (dice.oneIn(3) ? [`destroy ${t}`, `semaphore ${t} timeline=${near()}`] : []),
    () => (dice.oneIn(3) ? ["destroy w", "swapchain w"] : []),
    () => [perhaps(4, `${pick("export", "import")} ${pick(s, t)}`)],
  ];
  const allow = perhaps(4, " allow");
  return (dice.among(rounds)?.() ?? []).filter(Boolean).map((line) => line + allow);
}

export function scriptOf(chosen: readonly number[][]): string {
  const last = new Map<string, number>();
  const lines = chosen.flatMap((numbers) => linesOf(new Dice(numbers), last));
  return [SETUP, ...lines.map((line) => line.replace(/ +/g, " "))].join("\n");
}
