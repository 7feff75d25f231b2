import { Link } from "wouter";
import { DocumentPicker } from "../../document/DocumentPicker";
import { usePickedFile } from "../../document/usePickedFile";
import { useCompanyTexts } from "../../i18n/company";
import { routes } from "../../routes";
import { DialogButton } from "../../ui/DialogButton";
import { Field, ReasonField } from "../../ui/Field";
import { Notice } from "../../ui/Notice";
import { announce } from "../announce";
import type { Managed } from "./managed";

/** For a document whose upload broke off. */
function FinishUpload({ managed: { api, path, refresh } }: { managed: Managed }) {
  const { document: t, draft } = useCompanyTexts().admin;
  const picked = usePickedFile();
  const { contents } = picked;
  async function upload() {
    if (!contents) return;
    await api.documents.upload(await api.documents.edit(path, announce(contents)), contents.file);
    await refresh();
  }
  return (
    <DialogButton
      label={t.upload}
      button={{ look: "primary" }}
      title={t.upload}
      submit={t.upload}
      disabled={!contents}
      onSubmit={upload}
    >
      <DocumentPicker label={draft.file} picked={picked} />
      {contents && !contents.contentType && <Notice tone="warn">{draft.hashOnlyForced}</Notice>}
    </DialogButton>
  );
}

function EditTitle({ managed: { api, path, document, refresh } }: { managed: Managed }) {
  const { admin, directory } = useCompanyTexts();
  const t = admin.document;
  return (
    <DialogButton
      label={t.rename}
      title={t.rename}
      submit={directory.save}
      onSubmit={({ title = "" }) => api.documents.edit(path, { title }).finally(refresh)}
    >
      <Field
        label={admin.draft.title}
        hint={t.renameHint}
        name="title"
        required
        maxLength={300}
        defaultValue={document.title}
      />
    </DialogButton>
  );
}

export function DocumentActions({ managed }: { managed: Managed }) {
  const { admin, rounds } = useCompanyTexts();
  const t = admin.document;
  const { api, path, document, editable, refresh } = managed;
  return (
    <>
      {document.status === "DRAFT" && <FinishUpload managed={managed} />}
      {editable && document.signed === 0 && <EditTitle managed={managed} />}
      {!document.supersededBy && (
        <Link className="button plain" href={`${routes.company(path)}/new?supersedes=${document.id}`}>
          {admin.newVersion}
        </Link>
      )}
      {editable && (
        <DialogButton
          label={t.cancel}
          title={t.cancelTitle}
          submit={t.cancel}
          onSubmit={({ reason }) => api.documents.cancel(path, reason).finally(refresh)}
        >
          <p className="muted">{document.round ? rounds.cancelText : t.cancelText}</p>
          <ReasonField label={document.round ? rounds.cancelReason : t.cancelReason} />
        </DialogButton>
      )}
    </>
  );
}
