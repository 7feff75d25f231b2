import { useState } from "react";
import type { RubricaDocument } from "../client";
import { useTexts } from "../i18n";
import { Button } from "../ui/Button";
import { Icon } from "../ui/Icon";
import type { Contents } from "./contents";
import { save } from "./Download";
import { Viewer } from "./Viewer";

interface Props {
  document: RubricaDocument;
  contents: Contents;
  /** Tells the person that this is the file that they were asked about. */
  assurance: string;
}

/** Shows bytes that were found to be the document. */
export function MatchingFile({ document, contents, assurance }: Props) {
  const { signing: t } = useTexts();
  const [enlarged, setEnlarged] = useState(false);
  return (
    <>
      <div className="row between">
        <p className="checked small" role="status">
          <Icon name="shield" />
          {assurance}
        </p>
        {contents.contentType && (
          <Button look="quiet" className="enlarge" icon="search" onClick={() => setEnlarged(!enlarged)}>
            {enlarged ? t.shrink : t.enlarge}
          </Button>
        )}
        {document.file && (
          <Button look="quiet" icon="download" onClick={() => save(contents.file)}>
            {t.saveCopy}
          </Button>
        )}
      </div>
      <Viewer contents={contents} title={document.title} enlarged={enlarged} />
    </>
  );
}
