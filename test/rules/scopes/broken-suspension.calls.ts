// Suspended passes, across the buffers of a batch and across secondaries.
import { casesFor, type Cases } from "../../registry/support/play";
import {
  beginAgain,
  beginLabel,
  beginQuery,
  command,
  continuing,
  dispatch,
  draw,
  end,
  endLabel,
  endQuery,
  execute,
  fill,
  inTurn,
  legal,
  letThrough,
  mistake,
  primary,
  secondary,
  setState,
  submit,
  type Move,
  type Recording,
} from "../../registry/scopes/moves";
import {
  Flag,
  beginPass,
  beginRendering,
  endPass,
  endRendering,
  ofRendering,
  renderingFor,
  resume,
  suspend,
  wholePass,
} from "../../registry/scopes/passes";

const relay = [beginRendering({ flags: Flag.resuming | Flag.suspending }), endRendering];
const harmless = [setState, beginLabel, endLabel];

const ACTIONS: Record<string, Move[]> = {
  "an action that names an object": [fill],
  "an action that names none": [dispatch],
  "a barrier": [command("vkCmdPipelineBarrier")],
  "a query": [beginQuery(), endQuery()],
  "a secondary's action": [execute(secondary(dispatch))],
};
const PASSES = { "dynamic rendering": wholePass, "a render pass object": [beginPass(), endPass] };

const SUBMITS = {
  vkQueueSubmit: ["VkSubmitInfo-pCommandBuffers", "06014", "06193", "06015", "06016"],
  vkQueueSubmit2: ["VkSubmitInfo2-commandBuffer", "06010", "06192", "06011", "06012"],
};

function batchCases([prefix, ...numbers]: string[], name: string): Cases {
  const [unresumed, unsuspended, action, pass] = numbers.map((number) => `${prefix}-${number}`) as [
    string,
    string,
    string,
    string,
  ];
  const run = (...batch: Recording[]) => submit(name, batch);
  const [suspends, resumes, relays] = [primary(...suspend), primary(...resume), primary(...relay)];
  const chain = run(suspends, resumes);
  const between =
    (id: string) =>
    (work: Move[]): Cases => ({
      "in a buffer between": mistake(
        id,
        legal(
          run(suspends, primary(...harmless), resumes),
          run(suspends, resumes, primary(...work)),
          run(primary(...work), suspends, resumes),
        ),
        run(suspends, primary(...work), resumes),
      ),
      "before the resume in its buffer": mistake(
        id,
        legal(
          run(suspends, primary(...harmless, ...resume)),
          run(suspends, primary(...resume, ...work)),
        ),
        run(suspends, primary(...work, ...resume)),
      ),
      "before a secondary that resumes": mistake(
        id,
        legal(
          run(suspends, primary(execute(secondary(...resume)))),
          run(suspends, primary(execute(secondary(...resume)), ...work)),
        ),
        run(suspends, primary(...work, execute(secondary(...resume)))),
      ),
    });
  return {
    ...casesFor(ACTIONS, between(action)),
    ...casesFor(PASSES, between(pass)),
    "never resumed": mistake(unresumed, chain, run(suspends), "SUSPENDING"),
    "work, and never resumed": mistake(
      unresumed,
      run(suspends, resumes, primary(fill)),
      run(suspends, primary(fill)),
    ),
    "resumed and suspended again": mistake(
      unresumed,
      run(suspends, relays, resumes),
      run(suspends, relays),
    ),
    "never suspended": mistake(unsuspended, chain, run(resumes), "RESUMING"),
    "resumed twice": mistake(
      unsuspended,
      run(suspends, relays, resumes),
      run(suspends, resumes, resumes),
    ),
    "in the wrong order": mistake(unsuspended, chain, run(resumes, suspends)),
    "resumed after a whole pass in one buffer": mistake(
      unsuspended,
      run(primary(...suspend, ...resume)),
      run(primary(...wholePass, ...resume)),
    ),
    "resumed twice in one buffer": mistake(
      unsuspended,
      run(suspends, primary(...relay, ...resume)),
      run(suspends, primary(...resume, ...resume)),
    ),
    "two chains that overlap": mistake(
      pass,
      run(suspends, resumes, suspends, resumes),
      run(suspends, suspends, resumes, resumes),
    ),
    "split over two batches": mistake(
      [unresumed, unsuspended],
      submit(name, [suspends, resumes], []),
      submit(name, [suspends], [resumes]),
    ),
    "split over two submits"(vk) {
      chain(vk);
      run(suspends)(vk, { raises: unresumed, allow: true });
      run(resumes)(vk, { raises: unsuspended });
    },
    "suspended by a secondary": mistake(
      unresumed,
      run(primary(execute(secondary(...suspend))), resumes),
      run(primary(execute(secondary(...suspend)))),
    ),
    "suspended by a nested secondary": mistake(
      unresumed,
      run(primary(execute(secondary(execute(secondary(...wholePass)))))),
      run(primary(execute(secondary(execute(secondary(...suspend)))))),
    ),
    "secondaries in the wrong order": mistake(
      unsuspended,
      run(primary(execute(secondary(...suspend), secondary(...resume)))),
      run(primary(execute(secondary(...resume), secondary(...suspend)))),
    ),
    "a secondary's action before another that resumes": mistake(
      action,
      run(suspends, primary(execute(secondary(...resume), secondary(fill)))),
      run(suspends, primary(execute(secondary(fill), secondary(...resume)))),
    ),
    "a nested secondary's action": mistake(
      action,
      run(suspends, primary(execute(secondary(execute(secondary(setState))))), resumes),
      run(suspends, primary(execute(secondary(execute(secondary(dispatch))))), resumes),
    ),
    "a secondary's action, after one with a pass": mistake(
      action,
      run(primary(execute(secondary(...wholePass)))),
      run(suspends, primary(execute(secondary(dispatch))), resumes),
    ),
    "an earlier recording's action does not count": legal(
      run(
        suspends,
        primary(fill, end, beginAgain, setState),
        primary(dispatch, end, beginAgain, ...resume),
      ),
    ),
    "the draws of secondaries in the resumed pass are not in between": legal(
      run(
        suspends,
        primary(
          renderingFor({ flags: Flag.resuming }),
          execute(continuing(ofRendering({ flags: Flag.resuming }), draw)),
          endRendering,
        ),
      ),
    ),
    "a mistake in one buffer is not reported again": legal(
      run(primary(...suspend, letThrough(fill, "vkCmdFillBuffer-suspended"))),
    ),
    "a chain of 100 buffers loses its last": mistake(
      unresumed,
      run(suspends, ...Array<Recording>(98).fill(relays), resumes),
      run(suspends, ...Array<Recording>(99).fill(relays)),
    ),
  };
}

const [suspends, resumes] = [secondary(...suspend), secondary(...resume)];

const inSecondaries =
  (number: string) =>
  (work: Move[]): Cases => {
    const [id, works] = [`vkCmdExecuteCommands-pCommandBuffers-${number}`, secondary(...work)];
    return {
      "between two secondaries": mistake(
        id,
        legal(
          primary(execute(suspends, secondary(...harmless), resumes)),
          primary(execute(suspends, resumes, works)),
          primary(execute(works, suspends, resumes)),
        ),
        primary(execute(suspends, works, resumes)),
        "pCommandBuffers[1]",
      ),
      "before the resume in its secondary": mistake(
        id,
        primary(execute(suspends, secondary(...resume, ...work))),
        primary(execute(suspends, secondary(...work, ...resume))),
      ),
      "after the primary has suspended": mistake(
        id,
        inTurn(
          primary(...suspend, execute(resumes, works)),
          primary(...suspend, execute(secondary(setState))),
          primary(...wholePass, execute(works)),
        ),
        primary(...suspend, execute(works, resumes)),
      ),
      "in a later call": mistake(
        id,
        primary(execute(suspends), execute(secondary(setState))),
        primary(execute(suspends), execute(works)),
      ),
    };
  };

export const CALLS: Cases = {
  ...casesFor(SUBMITS, batchCases),
  ...casesFor(ACTIONS, inSecondaries("06021")),
  // A secondary cannot begin a render pass object.
  ...casesFor({ "dynamic rendering": wholePass }, inSecondaries("06022")),
  "a primary's action after its secondary has suspended": mistake(
    "vkCmdFillBuffer-suspended",
    primary(execute(secondary(...wholePass)), fill),
    primary(execute(suspends), fill),
  ),
  "a primary's action after secondaries in the other order": mistake(
    "vkCmdFillBuffer-suspended",
    primary(execute(suspends, resumes), fill),
    primary(execute(resumes, suspends), fill),
  ),
  "a pass that does not resume": mistake(
    "vkCmdBeginRendering-suspended",
    primary(...suspend, resume[0]!),
    primary(...suspend, beginRendering()),
  ),
};
