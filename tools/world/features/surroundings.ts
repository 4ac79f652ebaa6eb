import type { SURROUNDINGS } from "../../../src/ir/features/surroundings.js";
import { bytesToText, textToBytes } from "../../../src/support/values/bytes.js";
import { callsOf, type Feature, type FeatureHost } from "./feature.js";

function environment(bytes: string): string {
  const name = bytesToText(bytes);
  const isSet = !/[=\0]/.test(name) && Object.hasOwn(process.env, name);
  return isSet ? `=${textToBytes(process.env[name] ?? "")}` : "";
}

export function startSurroundings(host: FeatureHost): Feature {
  return {
    call: callsOf<typeof SURROUNDINGS>({
      argument_count: () => BigInt(host.arguments.length),
      argument: (index) => textToBytes(host.arguments[Number(index)] ?? ""),
      environment,
      now: () => BigInt(Date.now()),
    }),
  };
}
