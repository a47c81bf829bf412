use evenkeel_geometry::{Point, Polygon, Shape};
use evenkeel_model::{Item, Rotations};

use crate::folder::{TRAILER, assert_noted, assert_refused, extent, import, polygon, read_with};

pub(crate) const CLEAN: &str = "name,quantity,length,width,diameter,weight\npump,2,2.4,1.1,,1850\ndrum,3,,,0.6,210.5\n";

pub(crate) fn clean_items() -> Vec<Item> {
    let (mut pump, mut drum) = (Item::new("pump", Polygon::rectangle(2.4, 1.1)), Item::new("drum", Shape::circle(0.6)));
    (pump.quantity, pump.weight, drum.quantity, drum.weight) = (2, 1850.0, 3, 210.5);
    vec![pump, drum]
}

fn items(text: &str, keys: &str) -> Vec<Item> {
    import("list.csv", text, keys).unwrap_or_else(|error| panic!("{error}\n{text}")).job.items.clone()
}

#[test]
fn a_list_reads_the_same_however_it_is_written() {
    for text in [
        CLEAN,
        &CLEAN.replace(',', "\t").replace('\n', "\r"),
        &CLEAN.replace(',', " | "),
        &CLEAN.replace(',', ";").replace('.', ",").replace("1850", "1.850"),
        &CLEAN.replace("1850", " \"1,850\" "),
        &CLEAN.replace("1850", "1\u{202f}850"),
        &CLEAN.replace("1850", "1'850.0"),
        &CLEAN.replace("1850", "1.85E+03").replace(",,,", ",-,n/a,"),
        &CLEAN.replace(",,", ",0,").replace("0,,", "0,0,"),
        &CLEAN.replace("1850\n", "1850,\n").replace("210.5\n", "210.5,\n"),
        &format!("sep=;\n{}", CLEAN.replace(',', ";")),
        &format!("Weight list, week 12\n\n,,,\n{CLEAN},,,,,\nGrand total:,5,,,,4331.5\nPrinted on Monday\n"),
        &format!("{CLEAN},5,2.4,1.1,0.6,4331.5\n"),
        &format!("{CLEAN}Total,5,2.4,1.1,0.6,2060.5\n"),
        &CLEAN.replace("2.4", "２．４"),
        &CLEAN.replace("name", "supplier,name").replace("pump", "Total,pump").replace("drum", "Total,drum"),
        &format!("{CLEAN}spare,0,1,1,,5\n"),
        &CLEAN.replace("drum", "Subtotal,2,,,,3700\nname,quantity,length,width,diameter,weight\ndrum"),
        "ITEM NO.;Description;QTY (pcs);L [mm];W [mm];Ø [cm];G.W. (t)\n1;pump;2;2.400;1.100;;1,85\n2;drum;3;;;60;0,2105",
        "Bezeichnung;Stück;Länge in mm;Breite;Durchmesser;Gesamtgewicht kg\npump;2;2400;1100;;3700\ndrum;3;;;600;631,5",
        "name,qty,lengthMm,width_mm,dia_mm,net kg,gross kg\npump,2,2400,1100,,1,1850\ndrum,3,,,600,1,210.5",
        "name,qty,length,width,dia,kg/pc,Total kg\npump,2 pcs,240 cm,1100mm,,1.85 t,3700\ndrum,3x,,,Ø0.6 m,,631.5",
        "name,qty,length,width,dia,weight,cg x (m)\n,-,cm,cm,(mm),t,-\npump,2,240,110,,1.85\ndrum,3,,,600,0.2105",
        "name,qty,length,width,dia,unit,weight,weight unit\npump,2,240,110,,cm,1.85,t\ndrum,3,,,600,mm,210.5,kg",
        "All dimensions in cm\nname,qty,L x W,dia,weight\npump,2,240 x 110,,1850\ndrum,3,,60,210.5",
    ] {
        assert_eq!(items(text, ""), clean_items(), "{text}");
    }
}

#[test]
fn the_import_settles_what_the_list_leaves_open() {
    let text = "Ware;n;Lang (cm);Kurz;Rund;Last\npump;2;240;1100;;1,850\ndrum;3;;;600;210,5 kg";
    let keys = "unit = \"mm\"\nweight_unit = \"t\"\n\
                columns = { name = \"ware\", quantity = \"n\", length = \"Lang\", width = \"Kurz\", diameter = \"Rund\", weight = \"Last\" }";
    assert_eq!(items(text, keys), clean_items());

    let text = "name;diameter;weight\ndrum;1;1,850";
    assert_refused(import("list.csv", text, ""), 2, "add decimal = \".\" to the [[import]] if it is 1850");
    assert_eq!((items(text, "decimal = \".\"")[0].weight, items(text, "decimal = \",\"")[0].weight), (1850.0, 1.85));
    assert_eq!(items("name,diameter,weight\ndrum,1,1.850", "")[0].weight, 1.85);

    let text = "name,qty,diameter,weight\na,3,1,100\nb,4,1,100\nTotal,7,,200";
    assert_refused(import("list.csv", text, ""), 4, "columns = { total_weight = \"weight\" }");
    assert_eq!(items(text, "columns = { total_weight = \"weight\" }")[1].weight, 25.0);
    assert_eq!(items(text, "columns = { weight = \"weight\" }")[1].weight, 100.0);

    let polish = import("list.csv", b"name,diameter\n\xa3ad,1", "encoding = \"windows-1250\"").unwrap();
    assert_eq!(polish.job.items[0].name, "Ład");
}

#[test]
fn the_imports_item_keys_apply_to_every_row() {
    let read =
        items("name,weight,rotations\na,1,any\nb,2,\n", "length = 1.2\nwidth = 0.8\nrotations = [0, 90]\nquantity = 3");
    assert_eq!(read.len(), 2);
    for item in read {
        assert_eq!((extent(&item), item.quantity), ([0.0, 0.0, 1.2, 0.8], 3));
        assert_eq!(item.rotations, Rotations::Listed(vec![0.0, 90.0]));
    }
    assert_refused(import("list.csv", CLEAN, "weight = -1"), 7, "weight must not be negative");
}

#[test]
fn every_kind_of_column_is_read() {
    let list = "name;length;width;diameter;wkt (cm);file;cg_x (m);cg y (m);rotations;group\n\
                frame;;;;POLYGON((0 0,200 0,200 100,0 100,0 0),(50 25,50 75,100 25,50 25));;0,5;0,25;0 22,5;fuel\n\
                ;;;;;plate.svg;;;any;\n\
                beam;10' 6\";11 1/2 in;;;;;;0,180;\n\
                pipe;6 m;;0,5 m;;;1;;none;\n";
    let plate = "<svg width='100cm' height='50cm' viewBox='0 0 100 50'><rect width='100' height='50'/></svg>";
    let job = format!("{TRAILER}[[import]]\nfile = \"list.csv\"\nunit = \"mm\"");
    let read = read_with(&job, &[("list.csv", list.as_bytes()), ("plate.svg", plate.as_bytes())]).unwrap();
    let [frame, plate, beam, pipe] = &read.job.items[..] else { panic!("four items") };
    assert_eq!((polygon(frame).area(), frame.cg, frame.group.as_deref()), (1.875, Point::new(0.5, 0.25), Some("fuel")));
    assert_eq!(frame.rotations, Rotations::Listed(vec![0.0, 22.5]));
    assert_eq!((&*plate.name, extent(plate), &plate.rotations), ("plate", [0.0, 0.0, 1.0, 0.5], &Rotations::Any));
    assert_eq!((extent(beam), &beam.rotations), ([0.0, 0.0, 3.2004, 0.2921], &Rotations::Listed(vec![0.0, 180.0])));
    assert_eq!((extent(pipe), pipe.cg), ([0.0, 0.0, 6.0, 0.5], Point::new(1.0, 0.25)));
}

#[test]
fn what_is_left_out_or_changed_is_noted() {
    let text = "name,qty,diameter,price,weight\nTotal station,1,1,1,5\nBay 2\ndrum,,1,1,5\ndrum,1,1,1,5\nTotal,9,,,99";
    let read = import("list.csv", text, "check_totals = false").unwrap();
    let names: Vec<&str> = read.job.items.iter().map(|item| &*item.name).collect();
    assert_eq!(names, ["Total station", "drum", "drum (2)"]);
    for note in [
        "ignored columns: \"price\"",
        "row 3: skipped, as it has no figures",
        "row 4: no quantity",
        "row 6: the total is 9 copies, but the rows have 3",
        "numbered",
    ] {
        assert_noted(&read, note);
    }
    assert_noted(
        &import("list.csv", "dia;weight\n0,5;1,850", "").unwrap(),
        "row 2: an ambiguous number was read with a decimal comma",
    );
    assert_eq!(items("name,qty,dia\na,1,1\nb,1,1\nTotal station,2,1\n,4,1", "").len(), 4);
    assert_eq!(import("list.csv", CLEAN, "").unwrap().notes, [""; 0]);
}

#[test]
fn a_fault_names_its_row_and_cause() {
    for (text, row, cause) in [
        ("name,diameter\n\n\na,wide", 4, "column \"diameter\": \"wide\" is not a number"),
        ("name,diameter\na,-1", 2, "must not be negative"),
        ("name,diameter\na,1.2.3", 2, "not a number"),
        ("name,diameter\na,1-2", 2, "not a number"),
        ("name,diameter\na,1 kg", 2, "not a unit of length"),
        ("name,qty,diameter\na,2.5,1", 2, "not a whole number"),
        ("name;qty;diameter\na;1.000;1", 2, "ambiguous"),
        ("name;length;width;weight\na;1.5;1,5;1,850", 2, "ambiguous"),
        ("name;length (mm);width (mm);weight\na;3,200;800;1,5", 2, "\"3,200\" is ambiguous"),
        ("name,diameter,units wanted\na,1,4", 1, "may be the quantity"),
        ("name,diameter,weight\na,1,1,850", 2, "put quotes around"),
        ("name,diameter,weight,note\na,1,1,850,\nb,1,5,", 2, "put quotes around"),
        ("diameter,name\n1,\"12 inch\n1,b\n", 2, "is not closed"),
        ("name,diameter,weight\na,1,5\nb,1,", 3, "it has no weight"),
        ("name,length,width\na,1,", 2, "a length but no width"),
        ("name,qty,diameter\na,1,", 2, "it has no size"),
        ("name,qty,diameter,weight,total weight\na,2,1,10,10", 2, "is not 2 times"),
        ("name,diameter,weight (tons)\na,1,1", 1, "set weight_unit"),
        ("name,diameter,heft\na,1,150", 1, "may be the weight"),
        ("name,diameter,qty backlog\na,1,2", 1, "may be the quantity"),
        ("name,length (m),length (ft),width\na,1,1,1", 1, "could be the length"),
        ("name,weight\na,1", 1, "no columns give the items' shapes"),
        ("name,diameter\n", 1, "no item below"),
        ("name,wkt\na,\"POLYGON((0 0,1 1,1 0,0 1))\"", 2, "crosses itself"),
        ("name,wkt\na,POINT(0 0)", 2, "one WKT polygon"),
        ("name,file\na,absent.dxf", 2, "cannot read"),
        ("name,diameter,rotations\na,1,sometimes", 2, "write angles"),
    ] {
        assert_refused(import("list.csv", text, ""), row, cause);
    }
    assert_refused(import("list.csv", ["name,dia\nété,1\n".as_bytes(), b"\xff,1"].concat(), ""), 3, "not valid UTF-8");
    assert_refused(import("list.csv", "a,1,2\n", ""), None, "no header");
    assert_refused(import("list.csv", CLEAN, "columns = { weight = \"wieght\" }"), 1, "did you mean `weight`?");
    assert_refused(import("list.csv", CLEAN, "columns = { wieght = \"x\" }"), 7, "did you mean `weight`?");
}

#[test]
fn a_job_without_units_keeps_one_unit_and_refuses_two() {
    let job = "[[bin]]\nlength = 9000\nwidth = 2400\n[[import]]\nfile = \"list.csv\"";
    let read = read_with(job, &[("list.csv", b"length mm,width mm\n1200,800")]).unwrap();
    assert_eq!(extent(&read.job.items[0]), [0.0, 0.0, 1200.0, 800.0]);
    assert_noted(&read, "stay in mm");
    assert_refused(read_with(job, &[("list.csv", b"length mm,width cm\n1200,80")]), 2, "both mm and cm");
}
