/** The Debug Adapter Protocol's requests, each handed to the part that answers it. */
import { DebugSession, InitializedEvent, OutputEvent, TerminatedEvent } from "@vscode/debugadapter";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { CommandError } from "../../interp/debugger/context.js";
import { formatRuntimeError } from "../../src/trace/runtime-error.js";
import { Rejection } from "../driver/errors.js";
import { describeError, failureOf } from "../host/failure.js";
import { asMotion, commandIn } from "./console.js";
import { type AdapterOptions, readConfiguration } from "./launch.js";
import * as motion from "./motion.js";
import { Run, THREAD_ID } from "./run.js";

const CAPABILITIES: Dap.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsFunctionBreakpoints: true,
  supportsDataBreakpoints: true,
  supportsStepBack: true,
  supportsSteppingGranularity: true,
  supportsEvaluateForHovers: true,
  supportsExceptionInfoRequest: true,
  supportsDelayedStackTraceLoading: true,
};

/** The protocol has no granularity for an event, so these two requests are our own. */
const EVENT_MOTIONS = new Map<string, motion.Motion>([
  ["stepEvent", motion.stepEvent],
  ["stepBackEvent", motion.backEvent],
]);

const REFUSED = 1;

function stepping(
  direction: motion.Direction,
  granularity?: Dap.SteppingGranularity,
): motion.Motion {
  return (granularity === "instruction" ? motion.stepInstruction : motion.stepLine)(direction);
}

function messageOf(error: unknown): string {
  if (error instanceof CommandError) return error.message;
  return failureOf(error)?.message ?? `internal error: ${describeError(error)}`;
}

export class Session extends DebugSession {
  private launched: Run | undefined;

  constructor(private readonly options: AdapterOptions) {
    super();
    this.setDebuggerLinesStartAt1(true);
    this.setDebuggerColumnsStartAt1(true);
  }

  private get run(): Run {
    if (!this.launched) throw new CommandError("no program has been launched");
    return this.launched;
  }

  /** Whatever a handler throws becomes the request's error, and the session goes on. */
  private answer<R extends Dap.Response>(response: R, bodyOf: () => R["body"]): void {
    try {
      response.body = bodyOf();
      this.sendResponse(response);
    } catch (error) {
      this.refuse(response, error);
    }
  }

  /** The text goes in a variable, since the protocol reads braces in a format. */
  private refuse(response: Dap.Response, error: unknown): void {
    const showUser = response.command === "launch";
    const variables = { _text: messageOf(error) };
    this.sendErrorResponse(response, { id: REFUSED, format: "{_text}", variables, showUser });
  }

  /** The response must come before the `stopped` event. */
  private move(response: Dap.Response, how: motion.Motion): void {
    this.answer(response, () => {
      this.run.requireStopped();
      return response.body as unknown;
    });
    if (!response.success) return;
    this.run.move(how).catch((error: unknown) => {
      this.run.say(messageOf(error), "stderr");
      this.sendEvent(new TerminatedEvent());
    });
  }

  /** What the program has opened or started outside is closed first. */
  override shutdown(): void {
    void Promise.resolve(this.launched?.features.stop()).finally(() => super.shutdown());
  }

  protected override dispatchRequest(request: Dap.Request): void {
    // The protocol makes `pathFormat` optional, and the library does not.
    const defaults = request.command === "initialize" ? { pathFormat: "path" } : {};
    super.dispatchRequest({
      ...request,
      arguments: { ...defaults, ...(request.arguments as object) },
    });
  }

  protected override initializeRequest(response: Dap.InitializeResponse): void {
    this.answer(response, () => CAPABILITIES);
  }

  /** Breakpoints need the program, so only now is the editor asked for them. */
  protected override launchRequest(
    response: Dap.LaunchResponse,
    args: Dap.LaunchRequestArguments,
  ): void {
    this.answer(response, () => {
      if (this.launched) throw new CommandError("a program has been launched already");
      try {
        this.launched = new Run(readConfiguration(args), this.options, (event) =>
          this.sendEvent(event),
        );
      } catch (error) {
        // The editor's dialog closes, and the console keeps the places to click on.
        if (error instanceof Rejection) {
          this.sendEvent(new OutputEvent(`${error.message}\n`, "stderr"));
        }
        throw error;
      }
    });
    if (response.success) this.sendEvent(new InitializedEvent());
  }

  protected override attachRequest(response: Dap.AttachResponse): void {
    this.refuse(response, new CommandError("there is nothing to attach to; use `launch`"));
  }

  protected override configurationDoneRequest(response: Dap.ConfigurationDoneResponse): void {
    const { noDebug, stopOnEntry = false } = this.launched?.configuration ?? {};
    if (noDebug) this.run.context.stops.remove(() => true);
    this.move(response, noDebug ? motion.runToEnd : motion.start(stopOnEntry));
  }

  protected override setBreakPointsRequest(
    response: Dap.SetBreakpointsResponse,
    args: Dap.SetBreakpointsArguments,
  ): void {
    this.answer(response, () => {
      const { breakpoints, inspector } = this.run;
      const lines = (args.breakpoints ?? []).map(({ line }) =>
        this.convertClientLineToDebugger(line),
      );
      const set = breakpoints.setLines(inspector.fileOf(args.source), lines);
      return {
        breakpoints: set.map(({ line, ...rest }) => ({
          ...rest,
          line: line && this.convertDebuggerLineToClient(line),
        })),
      };
    });
  }

  protected override setFunctionBreakPointsRequest(
    response: Dap.SetFunctionBreakpointsResponse,
    args: Dap.SetFunctionBreakpointsArguments,
  ): void {
    this.answer(response, () => ({
      breakpoints: this.run.breakpoints.setFunctions(args.breakpoints.map(({ name }) => name)),
    }));
  }

  protected override dataBreakpointInfoRequest(
    response: Dap.DataBreakpointInfoResponse,
    args: Dap.DataBreakpointInfoArguments,
  ): void {
    this.answer(response, () => this.run.inspector.watchable(args));
  }

  protected override setDataBreakpointsRequest(
    response: Dap.SetDataBreakpointsResponse,
    args: Dap.SetDataBreakpointsArguments,
  ): void {
    this.answer(response, () => ({
      breakpoints: this.run.breakpoints.setCells(args.breakpoints.map(({ dataId }) => dataId)),
    }));
  }

  protected override continueRequest(response: Dap.ContinueResponse): void {
    response.body = { allThreadsContinued: true };
    this.move(response, motion.proceed);
  }

  protected override nextRequest(response: Dap.NextResponse, args: Dap.NextArguments): void {
    this.move(response, stepping("over", args.granularity));
  }

  protected override stepInRequest(response: Dap.StepInResponse, args: Dap.StepInArguments): void {
    this.move(response, stepping("in", args.granularity));
  }

  protected override stepOutRequest(
    response: Dap.StepOutResponse,
    args: Dap.StepOutArguments,
  ): void {
    this.move(response, stepping("out", args.granularity));
  }

  protected override stepBackRequest(
    response: Dap.StepBackResponse,
    args: Dap.StepBackArguments,
  ): void {
    this.move(
      response,
      args.granularity === "instruction" ? motion.backInstruction : motion.backLine,
    );
  }

  protected override reverseContinueRequest(response: Dap.ReverseContinueResponse): void {
    this.move(response, motion.reverse);
  }

  protected override customRequest(command: string, response: Dap.Response): void {
    const how = EVENT_MOTIONS.get(command);
    if (how) this.move(response, how);
    else this.refuse(response, new CommandError(`there is no request \`${command}\``));
  }

  protected override pauseRequest(response: Dap.PauseResponse): void {
    this.answer(response, () => this.run.pause());
  }

  protected override threadsRequest(response: Dap.ThreadsResponse): void {
    this.answer(response, () => ({ threads: [{ id: THREAD_ID, name: "main" }] }));
  }

  protected override stackTraceRequest(
    response: Dap.StackTraceResponse,
    args: Dap.StackTraceArguments,
  ): void {
    this.answer(response, () => {
      const body = this.run.inspector.stack(args.startFrame ?? 0, args.levels || Infinity);
      for (const frame of body.stackFrames.filter(({ source }) => source)) {
        frame.line = this.convertDebuggerLineToClient(frame.line);
        frame.column = this.convertDebuggerColumnToClient(frame.column);
      }
      return body;
    });
  }

  protected override scopesRequest(response: Dap.ScopesResponse, args: Dap.ScopesArguments): void {
    this.answer(response, () => ({
      scopes: this.run.requireStopped().inspector.scopes(args.frameId),
    }));
  }

  protected override variablesRequest(
    response: Dap.VariablesResponse,
    args: Dap.VariablesArguments,
  ): void {
    this.answer(response, () => ({ variables: this.run.inspector.variables(args) }));
  }

  protected override sourceRequest(response: Dap.SourceResponse, args: Dap.SourceArguments): void {
    this.answer(response, () => ({
      content: this.run.inspector.textOf(args.source?.sourceReference ?? args.sourceReference),
    }));
  }

  protected override exceptionInfoRequest(response: Dap.ExceptionInfoResponse): void {
    this.answer(response, () => {
      const { error } = this.run.context.timeline.position;
      if (!error) throw new CommandError("the run has not failed");
      return {
        exceptionId: "runtime error",
        description: formatRuntimeError(error),
        breakMode: "unhandled" as const,
      };
    });
  }

  protected override evaluateRequest(
    response: Dap.EvaluateResponse,
    args: Dap.EvaluateArguments,
  ): void {
    this.evaluate(response, args).catch((error: unknown) => this.refuse(response, error));
  }

  private async evaluate(
    response: Dap.EvaluateResponse,
    args: Dap.EvaluateArguments,
  ): Promise<void> {
    const run = this.run.requireStopped();
    run.inspector.selectFrame(args.frameId);
    // A hover or a watch must never move the run.
    const command = args.context === "repl" ? commandIn(run.context, args.expression) : undefined;
    if (!command) {
      return this.answer(response, () => run.inspector.evaluate(args.expression.trim()));
    }
    response.body = { result: command.moves ? "" : await command.run(), variablesReference: 0 };
    if (command.moves) {
      this.move(
        response,
        asMotion(command, (text) => run.say(text)),
      );
    } else this.sendResponse(response);
  }
}
