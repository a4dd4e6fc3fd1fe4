import { Button, Dialog } from '../ui';
import { closeTab } from '../workspace/tabs';

export function CloseTabDialog({ id, onClose }: { readonly id: string; readonly onClose: () => void }) {
  function stop() {
    onClose();
    closeTab(id);
  }
  const submit = (
    <Button type="submit" variant="danger">
      Stop it and close
    </Button>
  );
  return (
    <Dialog
      title="A job is running in this tab"
      dismissal="Keep it running"
      onClose={onClose}
      onSubmit={stop}
      actions={submit}
    >
      Closing the tab stops it. It goes on if you only show another tab.
    </Dialog>
  );
}
