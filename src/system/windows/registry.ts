// The parts of the registry that Vulkan's loader and layers read.
import { call, wideText } from "./api";

export type Hive = "HKEY_CURRENT_USER" | "HKEY_LOCAL_MACHINE";

const HIVES: Record<Hive, number> = {
  HKEY_CURRENT_USER: -0x7fffffff,
  HKEY_LOCAL_MACHINE: -0x7ffffffe,
};
const KEY_QUERY_VALUE = 1;
const REG_SZ = 1;
const REG_DWORD = 4;
const ERROR_FILE_NOT_FOUND = 2;
const ERROR_NO_MORE_ITEMS = 259;
const LONGEST_TEXT = 16_384;

function check(status: number, hive: Hive, key: string): void {
  if (status !== 0) throw new Error(`cannot change ${hive}\\${key}: Windows error ${status}`);
}

/** A key's text and number values, by name. Empty if there is no such key. */
export function readValues(hive: Hive, key: string): Map<string, string | number> {
  const values = new Map<string, string | number>();
  const opened = [0];
  const open = "int RegOpenKeyExW(intptr_t, str16, uint32_t, uint32_t, _Out_ intptr_t *)";
  if (call("advapi32", open, HIVES[hive], key, 0, KEY_QUERY_VALUE, opened) !== 0) return values;
  const list =
    "int RegEnumValueW(intptr_t, uint32_t, void *, _Inout_ uint32_t *, void *, _Out_ uint32_t *, void *, _Inout_ uint32_t *)";
  for (let index = 0, status = 0; status !== ERROR_NO_MORE_ITEMS && index < 1000; index++) {
    const [name, data, type] = [
      Buffer.alloc(2 * LONGEST_TEXT),
      Buffer.alloc(2 * LONGEST_TEXT),
      [0],
    ];
    const results = [name, [LONGEST_TEXT], null, type, data, [data.length]];
    status = call("advapi32", list, opened[0], index, ...results);
    if (status === 0 && type[0] === REG_SZ) values.set(wideText(name), wideText(data));
    if (status === 0 && type[0] === REG_DWORD) values.set(wideText(name), data.readUInt32LE());
  }
  call("advapi32", "int RegCloseKey(intptr_t)", opened[0]);
  return values;
}

/** Vulkan lists files as the names of values, and switches one off with any number but 0. */
export function listedFiles(hive: Hive, key: string): string[] {
  return [...readValues(hive, key)].filter(([, value]) => value === 0).map(([path]) => path);
}

export function writeValue(hive: Hive, key: string, name: string, value: string | number): void {
  const [type, data] =
    typeof value === "string"
      ? [REG_SZ, Buffer.from(`${value}\0`, "utf16le")]
      : [REG_DWORD, Buffer.from(Uint32Array.of(value).buffer)];
  const write = "int RegSetKeyValueW(intptr_t, str16, str16, uint32_t, void *, uint32_t)";
  check(call("advapi32", write, HIVES[hive], key, name, type, data, data.length), hive, key);
}

export function removeValue(hive: Hive, key: string, name: string): void {
  const remove = "int RegDeleteKeyValueW(intptr_t, str16, str16)";
  check(call("advapi32", remove, HIVES[hive], key, name), hive, key);
}

export function removeKey(hive: Hive, key: string): void {
  const status = call("advapi32", "int RegDeleteKeyW(intptr_t, str16)", HIVES[hive], key);
  if (status !== ERROR_FILE_NOT_FOUND) check(status, hive, key);
}
