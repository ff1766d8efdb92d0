// Which reads of a query pool show that pending commands are done with it.
import type { Device, Handle } from "./support/device";
import { make } from "./support/objects";
import { casesFor, testCases } from "./support/play";

const IN_USE = { raises: "vkDestroyQueryPool-queryPool-00793" };
const TIMESTAMP = 2;

const timestamps = (vk: Device, queryCount = 64) =>
  make(vk, "VkQueryPool", { queryType: TIMESTAMP, queryCount });

const read = (vk: Device, queryPool: Handle, firstQuery: number, queryCount = 1) =>
  vk.call("vkGetQueryPoolResults", { queryPool, firstQuery, queryCount });

function write(vk: Device, queryPool: Handle, queries: number[]): void {
  const buffer = vk.recording();
  for (const query of queries) buffer.call("vkCmdWriteTimestamp", { queryPool, query });
  buffer.end().submit();
}

const COPIES = ["vkCmdCopyQueryPoolResults", "vkCmdCopyQueryPoolResultsToMemoryKHR"];

testCases({
  ...casesFor(Object.fromEntries(COPIES.map((name) => [name, name])), (name) => ({
    "a pending copy needs a read of each of its queries"(vk) {
      const queryPool = timestamps(vk);
      write(vk, queryPool, [0, 1, 2]);
      vk.idle();
      const target = name.endsWith("KHR") ? { pDstRange: {} } : { dstBuffer: make(vk, "VkBuffer") };
      vk.recording()
        .call(name, { queryPool, firstQuery: 0, queryCount: 1, ...target })
        .call(name, { queryPool, firstQuery: 1, queryCount: 2, ...target })
        .end()
        .submit();
      read(vk, queryPool, 0);
      vk.destroy(queryPool, IN_USE);
      read(vk, queryPool, 1);
      vk.destroy(queryPool, IN_USE);
      read(vk, queryPool, 2);
      vk.destroy(queryPool);
    },
  })),
  "a pending reset needs a read of one of its queries"(vk) {
    const queryPool = timestamps(vk);
    write(vk, queryPool, [0]);
    vk.idle();
    vk.recording()
      .call("vkCmdResetQueryPool", { queryPool, firstQuery: 8, queryCount: 56 })
      .end()
      .submit();
    read(vk, queryPool, 0);
    vk.destroy(queryPool, IN_USE);
    write(vk, queryPool, [8]);
    read(vk, queryPool, 8);
    vk.destroy(queryPool);
  },
  "reads count in any order, and where they overlap"(vk) {
    const pool = timestamps(vk);
    read(vk, pool, 0, 64);
    write(vk, pool, [0, 3, 4, 5, 9]);
    read(vk, pool, 5, 5);
    read(vk, pool, 0, 2);
    read(vk, pool, 1, 3);
    read(vk, pool, 6);
    vk.destroy(pool, IN_USE);
    read(vk, pool, 4);
    vk.destroy(pool);
  },
  "the last query of a large pool must be read like any other"(vk) {
    const pool = timestamps(vk, 100_000);
    write(vk, pool, [0, 99_999]);
    read(vk, pool, 0);
    vk.destroy(pool, IN_USE);
    read(vk, pool, 99_999);
    vk.destroy(pool);
  },
});
