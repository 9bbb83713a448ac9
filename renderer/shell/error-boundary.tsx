import { Component, type ReactNode } from 'react';

/** A part of the window that fails, say for lack of WebGL, leaves the rest able to solve and save. */
export class ErrorBoundary extends Component<{ part: string; children: ReactNode }, { error: unknown }> {
  override state = { error: undefined };

  static getDerivedStateFromError(error: unknown): { error: unknown } {
    return { error };
  }

  override render(): ReactNode {
    if (this.state.error === undefined) return this.props.children;
    return (
      <div className="placeholder">
        <p>
          The {this.props.part} could not be shown ({String(this.state.error)}). Your project is safe.
        </p>
        <button className="button" onClick={() => this.setState({ error: undefined })}>
          Try again
        </button>
      </div>
    );
  }
}
