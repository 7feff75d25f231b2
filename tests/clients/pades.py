"""pyHanko's word on PDF signatures.

check FILE ROOT...    prints a JSON list, one entry a signature; revocation is checked, from the file's DSS alone
certify FILE KEY CERT prints FILE with a certification that allows forms and signatures
detached FILE ROOT    checks the last signature's CMS against its byte range, for a file that pyHanko cannot open
"""

import asyncio
import json
import logging
import re
import sys
from pathlib import Path

from asn1crypto import cms
from pyhanko.keys import load_cert_from_pemder
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign import signers, validation
from pyhanko_certvalidator import ValidationContext


def check(path, *roots):
    trusted = [load_cert_from_pemder(root) for root in roots]
    with open(path, "rb") as file:
        reader = PdfFileReader(file, strict=False)
        if reader.encrypted:
            reader.decrypt("")
        store = validation.DocumentSecurityStore.read_dss(reader)
        found = []
        for signature in reader.embedded_signatures:
            status = validation.validate_pdf_signature(
                signature,
                signer_validation_context=store.as_validation_context(
                    {"trust_roots": trusted, "revocation_mode": "require"}
                ),
                ts_validation_context=ValidationContext(trust_roots=trusted),
            )
            stamp = status.timestamp_validity
            found.append(
                {
                    "name": status.signing_cert.subject.native["common_name"],
                    "intact": status.intact and status.valid,
                    "trusted": status.trusted,
                    "coverage": status.coverage.name,
                    "laterChangesAllowed": status.docmdp_ok,
                    "timeStamp": stamp and stamp.intact and stamp.valid and stamp.trusted,
                }
            )
    print(json.dumps(found))


def certify(path, key, certificate):
    with open(path, "rb") as file:
        about = signers.PdfSignatureMetadata(field_name="Author", certify=True)
        signer = signers.SimpleSigner.load(key, certificate)
        sys.stdout.buffer.write(signers.sign_pdf(IncrementalPdfFileWriter(file), about, signer=signer).read())


def detached(path, root):
    data = Path(path).read_bytes()
    _, gap, after, length = map(int, re.findall(rb"/ByteRange \[([\d ]+)\]", data)[-1].split())
    signed = cms.ContentInfo.load(bytes.fromhex(data[gap + 1 : after - 1].decode()))["content"]
    context = ValidationContext(trust_roots=[load_cert_from_pemder(root)])
    covered = data[:gap] + data[after : after + length]
    status = asyncio.run(validation.async_validate_detached_cms(covered, signed, signer_validation_context=context))
    print(json.dumps(status.bottom_line and after + length == len(data)))


logging.disable()
{"check": check, "certify": certify, "detached": detached}[sys.argv[1]](*sys.argv[2:])
