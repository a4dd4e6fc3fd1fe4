import { useState } from 'react';
import { isUrl } from '@/api/urls';
import { Button, Dialog, Field, TextInput } from '../ui';
import { openDataset } from '../workspace';

export function UrlDialog({ onClose }: { readonly onClose: () => void }) {
  const [url, setUrl] = useState('');
  function open() {
    void openDataset(url.trim());
    onClose();
  }
  const confirm = (
    <Button type="submit" variant="primary" disabled={!isUrl(url.trim())}>
      Open
    </Button>
  );
  return (
    <Dialog title="Open a URL" width={520} onClose={onClose} onSubmit={open} actions={confirm}>
      <Field label="Address of a Zarr store">
        <TextInput value={url} onChange={setUrl} placeholder="https://example.org/run.zarr" />
      </Field>
    </Dialog>
  );
}
