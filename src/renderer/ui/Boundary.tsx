import { Component, type ReactNode, Suspense } from 'react';
import { type Problem, toProblem } from '@/api/problem';
import { Button } from './Button';
import { Empty, Loading, ProblemNotice } from './notices';

interface BoundaryProps {
  /** Offered as a second remedy, since a remembered view may no longer fit its dataset. */
  readonly onReset?: () => void;
  readonly children: ReactNode;
}

/** Keeps a failure, or a wait for code, inside one part of the window. */
export class Boundary extends Component<BoundaryProps, { problem?: Problem }> {
  override state: { problem?: Problem } = {};

  static getDerivedStateFromError(error: unknown) {
    return { problem: toProblem(error) };
  }

  override render() {
    const { onReset, children } = this.props;
    if (!this.state.problem) return <Suspense fallback={<Loading />}>{children}</Suspense>;
    const retry = () => this.setState({ problem: undefined });
    const reset = () => {
      onReset?.();
      retry();
    };
    return (
      <Empty>
        <ProblemNotice problem={this.state.problem} onRetry={retry} />
        {onReset && <Button onClick={reset}>Reset this view</Button>}
      </Empty>
    );
  }
}
