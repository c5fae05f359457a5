//! Binary files, made from their specifications.
#![allow(dead_code)]

use std::io::{Cursor, Write};

pub type Members = Vec<(String, Vec<u8>)>;

pub fn npy(kind: &str, is_fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if is_fortran { "True" } else { "False" };
    let header = format!("{{'descr': '{kind}', 'fortran_order': {order}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

pub fn zip(members: &Members) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in members {
        zip.start_file(name.as_str(), stored).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Each sheet has a name, and rows whose cells are split at commas. `'` marks text, and `;` a comma.
fn rows(sheet: &str, row: impl Fn(String) -> String, cell: impl Fn(&str) -> String) -> String {
    sheet.lines().map(|line| row(line.split(',').map(&cell).collect())).collect()
}

fn text(cell: &str) -> String {
    cell.trim_start_matches('\'').replace(';', ",")
}

pub fn xlsx_members(sheets: &[(&str, &str)]) -> Members {
    const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let cell = |cell: &str| match cell.strip_prefix('=') {
        Some(formula) => format!("<c><f>{formula}</f><v></v></c>"),
        None if cell.is_empty() => "<c/>".to_owned(),
        None if cell.parse::<f64>().is_ok() => format!("<c><v>{cell}</v></c>"),
        None => format!(r#"<c t="inlineStr"><is><t>{}</t></is></c>"#, text(cell)),
    };
    let (mut members, mut listed, mut links) = (Vec::new(), String::new(), String::new());
    for (id, (name, sheet)) in (1..).zip(sheets) {
        listed += &format!(r#"<sheet name="{name}" sheetId="{id}" r:id="r{id}"/>"#);
        links += &format!(
            r#"<Relationship Id="r{id}" Type="{OFFICE}/worksheet" Target="worksheets/s{id}.xml"/>"#
        );
        let rows = rows(sheet, |cells| format!("<row>{cells}</row>"), cell);
        let xml = format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
        members.push((format!("xl/worksheets/s{id}.xml"), xml));
    }
    let main = format!(
        r#"<Relationship Id="r1" Type="{OFFICE}/officeDocument" Target="xl/workbook.xml"/>"#
    );
    members.extend([
        ("_rels/.rels".into(), format!("<Relationships>{main}</Relationships>")),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")),
        (
            "xl/workbook.xml".into(),
            format!(r#"<workbook xmlns:r="{OFFICE}"><sheets>{listed}</sheets></workbook>"#),
        ),
    ]);
    members.into_iter().map(|(name, xml)| (name, xml.into())).collect()
}

pub fn ods_members(sheets: &[(&str, &str)]) -> Members {
    let cell = |cell: &str| match cell.parse::<f64>() {
        _ if cell.is_empty() => "<table:table-cell/>".to_owned(),
        Ok(_) => format!(r#"<table:table-cell office:value-type="float" office:value="{cell}"/>"#),
        Err(_) => format!(
            r#"<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>"#,
            text(cell)
        ),
    };
    let table = |(name, sheet): &(&str, &str)| {
        let rows = rows(sheet, |cells| format!("<table:table-row>{cells}</table:table-row>"), cell);
        format!(r#"<table:table table:name="{name}">{rows}</table:table>"#)
    };
    let tables: String = sheets.iter().map(table).collect();
    let body =
        format!("<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>");
    vec![
        ("mimetype".into(), "application/vnd.oasis.opendocument.spreadsheet".into()),
        ("META-INF/manifest.xml".into(), "<manifest:manifest/>".into()),
        (
            "content.xml".into(),
            format!("<office:document-content>{body}</office:document-content>").into(),
        ),
    ]
}

/// The `members`, in which each of some texts is replaced wherever it stands.
pub fn edited(mut members: Members, edits: &[(&str, &str)]) -> Members {
    for (old, new) in edits {
        let texts = members
            .iter_mut()
            .map(|(_, bytes)| (String::from_utf8_lossy(bytes).into_owned(), bytes));
        let found: Vec<_> = texts.filter(|(text, _)| text.contains(old)).collect();
        assert!(!found.is_empty(), "no member has {old}");
        for (text, bytes) in found {
            *bytes = text.replace(old, new).into();
        }
    }
    members
}
