// What a browser sends requests with, besides `fetch`.
import ts from "typescript";
import { argumentsOf } from "../../../interpreter/invocation.js";
import { ABSENT, type Value, text } from "../../../interpreter/values.js";
import { lastName } from "../../../syntax/nodes.js";
import { descendants } from "../../../syntax/walk.js";
import { type ClientCall, type Library, argumentAt, sameClient } from "../client.js";
import { caseFault } from "../faults.js";
import { headersSetBy } from "../headers.js";

export const eventSource: Library = {
  name: "eventSource",
  label: "EventSource",
  clients: [":EventSource", "eventsource:", "eventsource:EventSource"],
  hasNoHooks: true,
  sending: (call) => (call.method ? undefined : { url: argumentAt(call, 0), verb: ABSENT }),
};

export const beacon: Library = {
  name: "beacon",
  label: "sendBeacon",
  clients: [":navigator.sendBeacon"],
  hasNoHooks: true,
  sending: (call) =>
    call.method ? undefined : { url: argumentAt(call, 0), verb: text({ text: "POST" }) },
};

/** What the statements after `open` set. */
function headersAfter({ evaluator, node, frame }: ClientCall): Value[] {
  const block = ts.findAncestor(node, ts.isBlock) ?? node.getSourceFile();
  return descendants(block, ts.isCallExpression)
    .filter(({ pos, expression }) => pos > node.pos && lastName(expression) === "setRequestHeader")
    .map((call) => headersSetBy(argumentsOf(evaluator, call, frame)));
}

export const xhr: Library = {
  name: "xhr",
  label: "XMLHttpRequest",
  clients: [":XMLHttpRequest"],
  hasNoHooks: true,
  sending: (call) =>
    call.method === "open"
      ? {
          url: argumentAt(call, 1),
          verb: argumentAt(call, 0),
          headers: headersAfter(call),
          fault: (_, verb) => caseFault("XMLHttpRequest", verb),
        }
      : undefined,
  result: (call) => (call.method ? undefined : sameClient(call)),
};
