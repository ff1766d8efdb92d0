import { analysis, defineRule, wording, type InnerState } from "../../src";
import { idAmong, opening, scopesOf, vuids } from "../shared/scopes";

const TWICE =
  vuids(`vkCmdBeginTransformFeedbackEXT-None-02367 vkCmdBeginTransformFeedback2EXT-None-02367
  vkCmdBeginConditionalRenderingEXT-None-01980 vkCmdBeginConditionalRendering2EXT-None-13063
  vkCmdBeginQuery-queryPool-01922 vkCmdBeginQueryIndexedEXT-queryPool-04753
  vkCmdBeginShaderInstrumentationARM-commandBuffer-12375 vkCmdBeginCustomResolveEXT-None-11518`);
const IN_VIDEO = vuids("vkCmdBeginQuery-None-07127 vkCmdBeginQueryIndexedEXT-None-07127");

/** The open scope that stands in the way of a new one, and the id for that. */
function clash<Inner extends InnerState>(
  scopes: { readonly inner: readonly Inner[] } | undefined,
  command: string,
  begun: Omit<InnerState, "place"> | undefined,
): { id: string; scope: Inner } | undefined {
  if (!scopes || !begun) return undefined;
  const others = scopes.inner.filter(
    ({ kind, place }) => kind === begun.kind && place !== "reported",
  );
  const [ids, scope] =
    begun.query && analysis.innerScope(scopes, "video coding")
      ? [IN_VIDEO, others[0]]
      : [TWICE, others.find(({ query }) => analysis.areAlike(query, begun.query))];
  const id = idAmong(ids, command);
  return id === undefined || !scope ? undefined : { id, scope };
}

export default defineRule({
  name: "scope-already-open",
  ids: [...TWICE, ...IN_VIDEO],
  summary: "a query, transform feedback or another scope is begun while its like is active",
  explanation:
    "These do not nest. A buffer may have one active query of each type and index, and inside video coding only one in all.",
  help: "end the earlier one first",
  when: {
    scopeCommand: ({ buffer, name, inner }) => clash(scopesOf(buffer), name, inner) !== undefined,
  },
  scopeCommand({ buffer, name, inner }, report) {
    const found = clash(scopesOf(buffer), name, inner);
    if (!found || !inner) return;
    const { id, scope } = found;
    const type = scope.query?.type;
    const reason = IN_VIDEO.includes(id)
      ? "inside video coding only one query may be active"
      : type !== undefined && `both are of type ${wording.showEnum("VkQueryType", type)}`;
    report({
      id,
      message:
        scope.label === inner.label
          ? `${inner.label} is begun in ${buffer.label}, but is active already`
          : `${inner.label} is begun in ${buffer.label} while ${scope.label} is active`,
      related: [opening(scope)],
      notes: reason === false ? [] : [reason],
      oncePer: scope.openedBy,
    });
  },
});
