import { defineRule, type InnerState, type ScopesState } from "../../src";
import { idAmong, lastEnd, opening, scopesOf, vuids } from "../shared/scopes";

const NOT_ACTIVE =
  vuids(`vkCmdEndTransformFeedbackEXT-None-02375 vkCmdEndTransformFeedback2EXT-None-02375
  vkCmdEndConditionalRenderingEXT-None-01985 vkCmdEndQuery-None-01923 vkCmdEndQueryIndexedEXT-None-02342
  vkCmdEndShaderInstrumentationARM-commandBuffer-12377 vkCmdEndPerTileExecutionQCOM-None-10666`);
const BEGUN_OUTSIDE = "VUID-vkCmdEndConditionalRenderingEXT-None-01986";
const BEGUN_INSIDE = "VUID-vkCmdEndConditionalRenderingEXT-None-01987";
const QUERY_ELSEWHERE = vuids("vkCmdEndQuery-None-07007 vkCmdEndQueryIndexedEXT-None-07007");

interface End {
  readonly name: string;
  readonly action: string;
  readonly kind: string;
  readonly current: InnerState | undefined;
}

function idOfMistake(
  scopes: ScopesState | undefined,
  { name, action, kind, current }: End,
): string | undefined {
  if (!scopes || action !== "end") return undefined;
  if (!current)
    return scopes.forgiven.some((each) => each === kind) ? undefined : idAmong(NOT_ACTIVE, name);
  const isElsewhere =
    current.place === "earlier subpass" || (current.place === "outside" && scopes.pass);
  if (!isElsewhere) return undefined;
  if (kind !== "conditional rendering") return idAmong(QUERY_ELSEWHERE, name);
  return current.place === "outside" ? BEGUN_OUTSIDE : BEGUN_INSIDE;
}

export default defineRule({
  name: "unmatched-end",
  ids: [...NOT_ACTIVE, BEGUN_OUTSIDE, BEGUN_INSIDE, ...QUERY_ELSEWHERE],
  summary: "a query, transform feedback or another scope is ended where it was not begun",
  explanation:
    "It must be active in this buffer. What begins outside a render pass must end outside, and what begins in a subpass must end in that subpass.",
  help: "begin and end it in the same subpass, or both outside the pass",
  when: { scopeCommand: (key) => idOfMistake(scopesOf(key.buffer), key) !== undefined },
  scopeCommand(call, report) {
    const { buffer, inner, current } = call;
    const { scopes } = buffer;
    const id = idOfMistake(scopesOf(buffer), call);
    if (id === undefined || !inner) return;
    if (!current) {
      const others = scopes.inner.filter(({ kind }) => kind === inner.kind);
      report({
        id,
        message: `${inner.label} is ended, but is not active in ${buffer.label}`,
        related: [...lastEnd(scopes, ({ label }) => label === inner.label), ...others.map(opening)],
        help: "begin it first, in the same command buffer",
      });
      return;
    }
    const { pass } = scopes;
    const begun = current.place === "outside" ? "outside it" : "in an earlier subpass";
    report({
      id,
      message: `${current.label} is ended ${pass ? `inside ${pass.label}` : "outside a render pass"}, but was begun ${begun}`,
      related: [
        opening(current),
        ...(pass ? [{ label: "this subpass begun", call: pass.subpassOpenedBy }] : []),
      ],
    });
  },
});
