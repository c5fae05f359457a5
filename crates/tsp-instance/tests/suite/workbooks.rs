use tsp_instance::*;

use crate::samples::{ods_members, xlsx_members, zip};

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
