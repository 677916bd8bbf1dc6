// Hooks of UI libraries that send nothing themselves, and hand a path to a client.
import { currentValue } from "../../interpreter/fields.js";
import { type Value, optionsOf } from "../../interpreter/values.js";
import { Client, type Invocation, type Relay, argumentAt, sharedClient } from "./client.js";
import { axios } from "./libraries/axios.js";

function isClient(value: Value): boolean {
  return optionsOf(value).some((option) => option.value instanceof Client);
}

/** By the id of the function that is called. */
export const RELAYS: readonly (readonly [RegExp, (call: Invocation) => Relay])[] = [
  [
    // A key is a path only if the fetcher sends it.
    /^swr(\/immutable|\/mutation)?:(useSWR)?$|^swrv:$/,
    (call) => ({
      callee: argumentAt(call, 1),
      args: [() => currentValue(call.evaluator, argumentAt(call, 0))],
    }),
  ],
  [
    // `useAxios(url, config, instance)`, where the config may be left out.
    /^@vueuse\/integrations(\/useAxios(\.m?js)?)?:useAxios$/,
    (call) => {
      const second = argumentAt(call, 1);
      if (isClient(second)) return { callee: second, args: call.args.slice(0, 1) };
      const third = argumentAt(call, 2);
      const isShared = third.kind === "absent" || third.kind === "object";
      return { callee: isShared ? sharedClient(axios) : third, args: call.args.slice(0, 2) };
    },
  ],
];
