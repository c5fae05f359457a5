use tsp_core::*;
use tsp_formats::*;

use crate::samples::{Members, edited, ods_members, xlsx_members, zip};

fn read_both(reader: &Reader, sheets: &[(&str, &str)]) -> [Result<Input, String>; 2] {
    [xlsx_members(sheets), ods_members(sheets)]
        .map(|members| reader.read(&zip(&members)[..]).map_err(|error| error.to_string()))
}

#[test]
fn a_sheet_is_read_as_any_table_is() {
    for sheet in [
        "name,x,y\n#1,0,0\nb,3,4.0\n",
        "\n,Tuesday\n\n,x,y\n,0,0\n,3,4\n",
        ",a,b,c\na,0,5,\nb,5,0,2\nc,,2,0\n",
        "from,to,km\na,b,5\n",
        // A number is what it is, beside text that has a decimal comma.
        "x,y\n1.125,'0;5\n4.125,'4;5\n",
    ] {
        for input in read_both(&Reader::new(), &[("Blank", ""), ("Stops", sheet)]) {
            assert_eq!(input.unwrap().instance().leg(0, 1).unwrap().as_f64(), 5.0, "{sheet}");
        }
    }
}

#[test]
fn one_of_several_sheets_is_chosen_or_doubted() {
    let sheets =
        [("Monday", "x,y\n0,0\n1,1"), ("Tuesday", "x,y\n0,0\n1,1\n2,3"), ("Notes", "x,y\n1,far")];
    for input in read_both(&Reader::new(), &sheets) {
        assert_eq!(input.unwrap().warnings()[0].choice(), Some(Choice::Sheet));
    }
    for name in ["tuesday", "2"] {
        for input in read_both(&Reader::new().sheet(name), &sheets).map(Result::unwrap) {
            assert_eq!((input.instance().city_count(), input.warnings()), (3, &[][..]));
        }
    }
    for (name, cause) in [("Friday", "only `Monday`, `Tuesday`"), ("3", "line 2: in sheet `Notes`")]
    {
        for error in read_both(&Reader::new().sheet(name), &sheets).map(Result::unwrap_err) {
            assert!(error.contains(cause), "{error}");
        }
    }
}

#[test]
fn a_formula_with_no_value_is_no_missing_road() {
    let file = zip(&xlsx_members(&[("Roads", ",a,b,c\na,0,5,=B3\nb,5,0,2\nc,1,2,0")]));
    assert!(
        Reader::new()
            .read(&file[..])
            .unwrap_err()
            .to_string()
            .contains("a formula with no saved value")
    );
}

fn read(members: Members) -> Result<Input, String> {
    Reader::new().read(&zip(&members)[..]).map_err(|error| error.to_string())
}

/// The warnings, or the error.
fn said(members: Members) -> String {
    let warnings = |input: Input| input.warnings().iter().map(Warning::to_string).collect();
    read(members).map_or_else(|error| error, warnings)
}

/// A workbook in each format, with one piece of the XML of the cells that have `777` replaced.
fn with_cell(sheet: &str, in_xlsx: &str, in_ods: &str) -> [Members; 2] {
    let ods_cell = r#"office:value-type="float" office:value="777"/>"#;
    [
        edited(xlsx_members(&[("Roads", sheet)]), &[("><v>777</v>", in_xlsx)]),
        edited(ods_members(&[("Roads", sheet)]), &[(ods_cell, in_ods)]),
    ]
}

#[test]
fn formulas_that_were_never_calculated_are_named() {
    let points = "name,x,y\na,100,777\nb,300,777\nc,700,777";
    let with_value = |sheet: &str, value: &str| {
        let in_ods =
            format!(r#"table:formula="of:=1" office:value-type="float" office:value="{value}"/>"#);
        with_cell(sheet, &format!("><f>1</f><v>{value}</v>"), &in_ods)
    };
    let [xlsx, ods] = with_value(points, "0");
    let with_settings =
        |tag: &str| edited(xlsx.clone(), &[("</sheets>", &format!("</sheets>{tag}"))]);
    for members in [xlsx.clone(), ods.clone(), with_settings(r#"<calcPr fullCalcOnLoad="1"/>"#)] {
        assert!(said(members).contains("calculated count as 0 (3, from C2 on)"));
    }
    for members in with_cell(points, "><f>1</f>", r#"table:formula="of:=1"/>"#) {
        assert!(said(members).contains("formulas have no saved value (3, from C2 on)"));
    }

    let generator = "<meta><generator>LibreOffice/7.4</generator></meta>";
    let calculated = [ods, vec![("meta.xml".into(), generator.into())]].concat();
    let [true_xlsx, true_ods] = with_value(points, "400");
    for members in [with_settings(r#"<calcPr calcId="191029"/>"#), calculated, true_xlsx, true_ods]
    {
        assert_eq!(said(members), "");
    }
}

/// A workbook in each format, whose cell `777` has `value` and is merged over `range`.
fn with_merged(sheet: &str, value: &str, range: &str, [rows, columns]: [u32; 2]) -> [Members; 2] {
    let spans =
        format!(r#"table:number-rows-spanned="{rows}" table:number-columns-spanned="{columns}""#);
    let [xlsx, ods] = match value.parse::<f64>() {
        Ok(_) => with_cell(
            sheet,
            &format!("><v>{value}</v>"),
            &format!(r#"{spans} office:value="{value}"/>"#),
        ),
        Err(_) => with_cell(
            sheet,
            &format!(r#" t="str"><v>{value}</v>"#),
            &format!("{spans}><text:p>{value}</text:p></table:table-cell>"),
        ),
    };
    let list = format!(r#"</sheetData><mergeCells><mergeCell ref="{range}"/></mergeCells>"#);
    [edited(xlsx, &[("</sheetData>", &list)]), ods]
}

#[test]
fn a_merged_cell_is_no_missing_road() {
    let across = with_merged(",a,b,c\na,0,777,\nb,5,0,2\nc,7,2,0", "6", "C2:D2", [1, 2]);
    let down = with_merged(",a,b,c\na,0,5,7\nb,777,0,2\nc,,2,0", "6", "B3:B4", [2, 1]);
    for (books, (from, to)) in [(across, (0, 2)), (down, (2, 0))] {
        for input in books.map(|members| read(members).unwrap()) {
            assert_eq!(input.instance().leg(from, to), Some(Length::Integer(6)));
            assert!(input.warnings().iter().any(|it| it.to_string().contains("merged cell")));
        }
    }
    for members in with_merged(",a,b,c\na,0,5,7\n777,,0,2\nc,7,2,0", "b", "A3:B3", [1, 2]) {
        assert!(read(members).unwrap_err().contains("merged cell, such as A3"));
    }
    for members in with_merged("777\nname,x,y\na,0,0\nb,300,400", "Tuesday", "A1:C1", [1, 3]) {
        let input = read(members).unwrap();
        assert_eq!((input.instance().city_count(), input.warnings()), (2, &[][..]));
    }
}

/// Each has 26 hours and a half in the cell `777`.
fn with_duration(sheet: &str) -> Vec<Members> {
    let in_ods = |value| format!(r#"office:value-type="time" office:time-value="{value}"/>"#);
    let forms = [(46, "PT26H30M00S"), (20, "P1DT2H30M")].into_iter();
    let books = forms.flat_map(|(format, value)| {
        let [mut xlsx, ods] =
            with_cell(sheet, r#" s="1"><v>1.1041666666666667</v>"#, &in_ods(value));
        let styles = format!(
            r#"<styleSheet><cellXfs><xf/><xf numFmtId="{format}"/></cellXfs></styleSheet>"#
        );
        xlsx.push(("xl/styles.xml".into(), styles.into()));
        [xlsx, ods]
    });
    books.collect()
}

#[test]
fn durations_count_in_seconds() {
    for sheet in ["from,to,time\na,b,777\nb,c,777", ",a,b,c\na,0,777,777\nb,777,0,\nc,777,777,0"] {
        for members in with_duration(sheet) {
            assert_eq!(read(members).unwrap().instance().leg(0, 1), Some(Length::Integer(95_400)));
        }
    }
}

#[test]
fn an_ods_has_repeats_comments_and_text_in_pieces() {
    let label = r#"><office:annotation><text:p>note</text:p></office:annotation>
        <text:p>Old<text:s text:c="2"/><text:span>Mill</text:span> &amp; Co</text:p></table:table-cell>"#;
    let [_, ods] = with_cell("name,x,y\n777,300\nb,0,0", "", label);
    let twice = r#"office:value="300" table:number-columns-repeated="2""#;
    let rest = r#"<table:table-row table:number-rows-repeated="1048000">
        <table:table-cell table:number-columns-repeated="16384"/></table:table-row></table:table>"#;
    let input =
        read(edited(ods, &[(r#"office:value="300""#, twice), ("</table:table>", rest)])).unwrap();
    assert_eq!(input.instance().label(0), Some("Old  Mill & Co"));
    assert_eq!(input.instance().points().unwrap(), [[300.0, 300.0, 0.0], [0.0; 3]]);
}
