// Which reads of a query pool show that pending commands are done with it.
import type { Device, Handle } from "./support/device";
import { make } from "./support/objects";
import { testCases } from "./support/play";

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

testCases({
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
