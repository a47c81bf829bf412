//! Invented packing lists, as forwarders and factories write them. Cells are parted by bars.

use evenkeel_model::{Item, Rotations, StackKind};

use crate::folder::{assert_noted, assert_refused, extent, import};

fn items(text: &str) -> Vec<Item> {
    import("list.csv", text, "").unwrap_or_else(|error| panic!("{error}\n{text}")).job.items.clone()
}

/// Each list must be 3 packages of 1.2 by 0.8 by 1 m and 250 kg, then 7 of 2 by 1.1 by 0.5 m and 410 kg.
#[track_caller]
fn assert_all_read(lists: impl IntoIterator<Item = String>) {
    let expected = [(3, [1.2, 0.8], Some(1.0), 250.0), (7, [2.0, 1.1], Some(0.5), 410.0)];
    // Pounds and inches are rounded.
    type Figures = (usize, [f64; 2], Option<f64>, f64);
    let is_near = |(a, b): (&Figures, &Figures)| {
        let pairs = [(a.1[0], b.1[0]), (a.1[1], b.1[1]), (a.2.unwrap_or(0.0), b.2.unwrap_or(0.0)), (a.3, b.3)];
        a.0 == b.0 && pairs.iter().all(|(a, b)| (a - b).abs() < 0.001 * b)
    };
    let fault = |text: String| {
        let figures = |item: &Item| (item.quantity, [extent(item)[2], extent(item)[3]], item.height, item.weight);
        match import("list.csv", &text, "").map(|read| read.job.items.iter().map(figures).collect::<Vec<_>>()) {
            Ok(read) if read.len() == 2 && read.iter().zip(&expected).all(is_near) => None,
            other => Some(format!("{:?}\n{text}", other.map_err(|error| error.cause().to_owned()))),
        }
    };
    let faults: Vec<String> = lists.into_iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

const EACH: &str = "Pump|3|120|80|100|250\nFan|7|200|110|50|410";
const ROWS: &str = "Pump|3|120|80|100|750\nFan|7|200|110|50|2870";

fn lists_in(text: &str) -> impl Iterator<Item = String> {
    let lists = text.lines().filter(|line| !line.starts_with("# "));
    lists
        .map(|list| list.replace("¶EACH", &format!("¶{EACH}")).replace("¶ROWS", &format!("¶{ROWS}")).replace('¶', "\n"))
}

#[test]
fn lists_of_many_trades_and_countries_give_the_same_cargo() {
    assert_all_read(lists_in(include_str!("../samples/lists-read.txt")));
}

#[test]
fn doubtful_lists_are_refused_at_a_row() {
    for text in lists_in(include_str!("../samples/lists-refused.txt")) {
        assert!(import("list.csv", &text, "").is_err_and(|error| error.line().is_some()), "{text}");
    }
}

#[test]
fn headings_are_known_in_many_languages() {
    let each = [
        "Goods|No. of pkgs|Len. (cm)|Wid. (cm)|Hgt. (cm)|Gr. wt. per pkg (kgs)",
        "Item|Handling units|Length o/a cm|Width o/a cm|Height o/a cm|Approx. weight each, kg",
        "Article|Qty ordered|lengthCm|widthCm|heightCm|unitWeightKg",
        "Ware|Anz. Packstücke|Maße L (cm)|B (cm)|H (cm)|Bruttogewicht je Packstück in kg",
        "Inhalt|Palettenanzahl|Außenlänge cm|Außenbreite cm|Gesamthöhe cm|kg/Pal.",
        "Désignation|Nb colis|L (cm)|l (cm)|H (cm)|Poids unitaire",
        "Descripción|Nº bultos|Largo (cm)|Ancho (cm)|Alto (cm)|Peso bruto por bulto (kg)",
        "Descrizione|N. colli|Lungh. cm|Largh. cm|Alt. cm|Peso lordo cad. kg",
        "Descrição|Qtde|C (cm)|L (cm)|A (cm)|Peso unitário (kg)",
        "Omschrijving|Aantal|Lengte cm|Breedte cm|Hoogte cm|Gewicht per stuk",
        "Towar|Liczba palet|D [cm]|S [cm]|W [cm]|Waga jednostkowa brutto",
        "Název|Počet ks|Délka cm|Šířka cm|Výška cm|Hmotnost 1 ks kg",
        "Benämning|Antal kollin|Längd cm|Bredd cm|Höjd cm|Vikt/st (kg)",
        "Ürün|Adet|Uzunluk (cm)|Genişlik (cm)|Yükseklik (cm)|Birim ağırlık (kg)",
        "Наименование|Кол-во мест|Длина, см|Ширина, см|Высота, см|Вес 1 места, кг",
        "品名|箱数|长(厘米)|宽(厘米)|高(厘米)|单箱毛重(公斤)",
        "品名|個数|長さ(cm)|幅(cm)|高さ(cm)|単重(kg)",
        "품명|수량|길이(cm)|너비(cm)|높이(cm)|개당 중량(kg)",
        "Ware / Goods|Anzahl / Packages|Länge / Length (cm)|Breite / Width (cm)|Höhe / Height (cm)|Einzelgewicht / Unit weight (kg)",
        "Jina / Name|Idadi / Qty|Urefu / Length cm|Upana / Width cm|Kimo / Height cm|Uzito / Weight each kg",
    ];
    let rows = [
        "Goods|Skids|L cm|W cm|H cm|Line weight",
        "Ware|Kolli|L cm|B cm|H cm|Ges.-Gewicht",
        "Ware|Stk.|L cm|B cm|H cm|Positionsgewicht kg",
        "Marchandise|Nombre de palettes|Longueur cm|Largeur cm|Hauteur cm|Poids total",
        "货物|件数|长cm|宽cm|高cm|总毛重",
    ];
    let lists = each.iter().map(|header| format!("{header}\n{EACH}"));
    assert_all_read(lists.chain(rows.iter().map(|header| format!("{header}\n{ROWS}"))));
}

#[test]
fn headers_of_several_rows_titles_and_footnotes_give_their_units() {
    let tonnes = "Pump|3|1.2|0.8|1|0.25\nFan|7|2|1.1|0.5|0.41";
    assert_all_read([
        format!("Name|Qty|Dimensions (cm)|||Weight\n||L|W|H|each\n{EACH}"),
        format!("Name|Qty|Dimensions (cm)|||Unit weight\n{EACH}"),
        format!("||Size, m|||Mass, t\nName|Qty|Length|Width|Height|Each\n{tonnes}"),
        format!("Name|No. of|Length|Width|Height|Total\n|pallets|cm|cm|cm|weight\n{ROWS}"),
        format!("Ware|Anzahl|Länge cm|Breite cm|Höhe cm|Einzelgewicht\nGoods|Quantity|Length|Width|Height|Unit weight\n{EACH}"),
        format!("Sizes in metres, weights in tonnes\n\nName|Qty|L|W|H|Wt\n{tonnes}"),
        format!("Units:|cm / kg\nTruck payload: 24 t\n\nName|Qty|L|W|H|Wt\n{EACH}"),
        format!("Name|Qty|L|W|H|Wt\n{EACH}\n\nAlle Maße in cm, Gewichte in kg"),
        format!("Weights are line totals\nName|Qty|L cm|W cm|H cm|Weight\n{ROWS}"),
        "Name|Qty|Size cm|||Weight kg|\n||L|W|H|Net|Gross\nPump|3|120|80|100|230|250\nFan|7|200|110|50|390|410".into(),
        "Name|Qty|Product size cm|||Carton size cm|||kg each\n||L|W|H|L|W|H|\nPump|3|110|70|90|120|80|100|250\nFan|7|190|100|40|200|110|50|410".into(),
    ]);
}

#[test]
fn sizes_are_read_in_any_order_and_checked_by_volumes() {
    let list = |header: &str, first: &str, second: &str| {
        format!("Name|Qty|Unit kg|{header}\nPump|3|250|{first}\nFan|7|410|{second}")
    };
    assert_all_read([
        list("Dims", "120x80x100 cm", "2 m × 1.1 m × 0.5 m"),
        list("HxWxD (mm)", "1000x1200x800", "500x2000x1100"),
        list("Maße B x H x T (cm)", "120/100/80", "200/50/110"),
        list("Size (cm)", "L120 x W80 x H100", "H50 x L200 x W110"),
        list("W cm|H cm|D cm", "120|100|80", "200|50|110"),
        list("L|W|H|CBM", "120|80|100|2.88", "200|110|50|7.7"),
        list("L (in)|L (cm)|W (cm)|H (cm)", "47.2|120|80|100", "78.7|200|110|50"),
        list("Packaging|L cm|W cm|H cm", "Europalette|||100", "crate|200|110|50"),
    ]);
    let pallets = items("Goods|Qty|Type\nTea|2|EPAL\nRice|1|Industrial pallet\nJam|1|half");
    assert_eq!(pallets.iter().map(extent).map(|size| size[2] * size[3]).collect::<Vec<_>>(), [0.96, 1.2, 0.48]);
    for list in ["Goods|Pallets\nTea|3 EUR\nJam|7 FIN", "Goods|Palettenart\nTea|Euro-Pal.\nJam|FIN (1200 x 1000)"] {
        assert_eq!(items(list).iter().map(|item| extent(item)[3]).collect::<Vec<_>>(), [0.8, 1.0], "{list}");
    }
    assert_eq!(extent(&items("Goods|Euro pallets|kg each\nTea|2|300")[0]), [0.0, 0.0, 1.2, 0.8]);
    let drum = &items("Goods|Dimensions (cm)\nOil|Ø60 x 90")[0];
    assert_eq!((extent(drum), drum.height), ([-0.3, -0.3, 0.3, 0.3], Some(0.9)));
}

#[test]
fn packages_are_told_from_pieces_and_the_carried_weight_from_the_others() {
    let list = |header: &str, first: &str, second: &str| {
        format!("Name|L cm|W cm|H cm|{header}\nPump|120|80|100|{first}\nFan|200|110|50|{second}")
    };
    assert_all_read([
        list("Qty|Cartons|G.W./CTN", "36|3|250", "70|7|410"),
        list("Qty (pcs)|Pcs/ctn|Kg per carton", "30|12|250", "70|10|410"),
        list("Qty|Pcs per box|Total pcs|Kg per box", "3|12|36|250", "7|10|70|410"),
        list("C/No.|Pcs|Gross each", "1-3|36|250", "C4 ~ C10|70|410"),
        list("Ctn from|Ctn to|Weight each", "1|3|250", "4|10|410"),
        list("Cartons|Pallets|Weight per pallet", "48|3|250", "70|7|410"),
        list("Pcs|Pkgs|Weight per piece|Total weight", "36|3|20|750", "70|7|40|2870"),
        list("Qty|Net each|Gross weight", "3|230|750", "7|400|2870"),
        list("Qty|Total net|Gross weight", "3|690|250", "7|2800|410"),
        list("Qty|Weight|Weight", "3|250|750", "7|410|2870"),
        list("Qty|Net kg|Tare kg", "3|225|25", "7|380|30"),
        list(
            "Qty|Weight (kg)|Weight (lb)|Chargeable weight|Price|HS code",
            "3|250|551|320|9.5|841370",
            "7|410|904|410|12|841459",
        ),
        list("Qty|G.W.", "3|750", "7|2870") + "\nTOTAL||||10|3620",
        list("Qty|Weight", "3|750", "7|2870") + "\n\nTotal gross weight: 3,620 kg",
        list("Qty|Total kg", "3|750\n1 line||||3|750", "7|2870\n||||7|2870\nSumme||||10|3620\n|||||0"),
        list("Qty|Total kg", "3|750", "7|2870").replacen('\n', "\nOrder 17||||10|3620\n", 1),
    ]);
    let cases = items("Case no.|Contents|Pcs|L cm|W cm|Gross kg\n1|Bolts|400|120|80|250\n2|Nuts|900|120|80|300");
    assert_eq!(cases.iter().map(|case| (case.quantity, case.weight)).collect::<Vec<_>>(), [(1, 250.0), (1, 300.0)]);
}

#[test]
fn a_doubt_is_refused_with_its_cell_and_the_line_that_settles_it() {
    const SIZES: &str = "L cm|W cm|H cm";
    for (text, row, cell, setting) in [
        (format!("Name|Qty|{SIZES}|Uzito\n{EACH}"), 1, "F1", "columns = { weight = \"Uzito\" }"),
        (format!("Name|Idadi|{SIZES}|Kg\n{EACH}"), 1, "B1", "columns = { quantity = \"Idadi\" }"),
        (format!("Name|Qty|{SIZES}|\n{EACH}"), 1, "F1", "columns = { weight = \"column F\" }"),
        (format!("Name|Qty|{SIZES}|kg/m\n{EACH}"), 1, "F1", "columns = { weight = \"\" }"),
        (format!("Name|Qty|L|W|H|Kg\n{EACH}"), 2, "C2", "unit = \"cm\""),
        (format!("Name|Qty|{SIZES}|Weight\nPump|3|120|80|100|0.25"), 2, "F2", "weight_unit = \"t\""),
        (format!("Name|Qty|{SIZES}|Kg\nPump|3|120|80|100|0"), 2, "F2", "columns = { weight = \"Kg\" }"),
        (format!("Weights in lbs\nName|Qty|{SIZES}|Kg\n{EACH}"), 2, "F2", "weight_unit = \"lb\""),
        (format!("Weights in tons\nName|Qty|{SIZES}|Wt\nPump|3|120|80|100|1"), 2, "F2", "weight_unit = \"t\""),
        (format!("Name|Qty|{SIZES}|Total kg\n{ROWS}\nTotal|12||||3620"), 4, "B4", "check_totals = false"),
        (format!("Name|Qty|{SIZES}|Total kg\n{ROWS}\nTotal|10||||4620"), 4, "F4", "check_totals = false"),
        (format!("Name|Qty|{SIZES}|CBM\nPump|3|120|80|100|28.8"), 2, "F2", "columns = { volume = \"\" }"),
        (format!("Name|Pcs|{SIZES}|Kg per carton\n{EACH}"), 1, "B1", "columns = { quantity = \"Pcs\" }"),
        (
            format!("Name|Cartons|{SIZES}|Pallets\nPump|30|120|80|100|2"),
            1,
            "F1",
            "columns = { quantity = \"Cartons\" }",
        ),
        (format!("Name|Qty|{SIZES}|Net|Gross\nPump|1|120|80|100|250|230"), 1, "G1", "columns = { weight = \"Net\" }"),
        (format!("Name|Qty|{SIZES}|Net|Jumla\nPump|1|120|80|100|230|250"), 1, "G1", "columns = { weight = \"Jumla\" }"),
        (
            format!("Name|Qty|{SIZES}|Kg\nPump|17|120|80|100|4250\nFan|13|120|80|100|5330"),
            2,
            "F2",
            "columns = { total_weight = \"Kg\" }",
        ),
    ] {
        assert_refused(import("list.csv", &text, ""), row, &format!("cell {cell}"));
        assert_refused(import("list.csv", &text, ""), row, setting);
        import("list.csv", &text, setting).unwrap_or_else(|error| panic!("{error}\n{text}"));
    }
    assert_refused(
        import("list.csv", format!("Packages:|12\n\nName|Packages|{SIZES}|Kg\n{EACH}"), ""),
        1,
        "total is 12",
    );
    assert_refused(import("list.csv", format!("Name|Qty|{SIZES}|Total kg\n{ROWS}\nValve|2||||90"), ""), 4, "no size");
    assert_refused(import("list.csv", "Goods|Pallet type\nTea|EUR\nRice|CP9", ""), 3, "not a standard pallet");
}

#[test]
fn the_keys_of_loading_have_their_columns() {
    let read = items(
        "Name|L cm|W cm|Stackable (Y/N)|Max. tiers|Max load on top (kg)|Nesting mm|Drop|Priority|Keep together|PO no.|Turnable\n\
         a|120|80|Y|3|500|45|Stop 2|high|A7|0041|yes\nb|120|80|no||||1|low|||no",
    );
    let [a, b] = &read[..] else { panic!("two items") };
    assert_eq!((&a.stack, a.max_tiers, a.max_load, a.nesting), (&Some(StackKind::Plain), Some(3), Some(500.0), 0.045));
    assert_eq!(
        (a.stop, a.priority, a.together.as_deref(), a.reference.as_deref()),
        (Some(2), Some(1), Some("A7"), Some("0041"))
    );
    assert_eq!((&b.stack, b.stop, b.priority, &b.together), (&None, Some(1), Some(3), &None));
    assert_eq!([&a.rotations, &b.rotations], [&Rotations::Listed(vec![0.0, 90.0]), &Rotations::Listed(vec![0.0])]);

    let pair =
        |heading: &str, cells: [&str; 2]| items(&format!("Name|Dia|{heading}\na|1|{}\nb|1|{}", cells[0], cells[1]));
    for (heading, cells) in [
        ("Nicht stapelbar", ["nein", "ja"]),
        ("Do not stack", ["", "x"]),
        ("Gerbable", ["oui", "non"]),
        ("Stacking", ["stackable", "non-stackable"]),
        ("Stapelfaktor", ["2", "1"]),
        ("Stack kind", ["mesh", ""]),
        ("Stapelverbot", ["nein", "ja"]),
        ("Gerbage interdit", ["non", "oui"]),
        ("Stackable|Top load only", ["Y|N", "Y|Y"]),
        ("Stapelbar|Bemerkung", ["ja|", "ja|nicht stapeln!"]),
        ("可堆叠", ["是", "否"]),
    ] {
        assert_eq!(
            pair(heading, cells).iter().map(|item| item.stack.is_some()).collect::<Vec<_>>(),
            [true, false],
            "{heading}"
        );
    }
    for (heading, cells) in [
        ("Prio (1 = highest)", ["1", "4"]),
        ("Prio (5 = highest)", ["4", "1"]),
        ("Priority, higher first", ["9", "2"]),
        ("Prio (1 = low)", ["3", "1"]),
    ] {
        let read = pair(heading, cells);
        assert!(read[0].priority.is_some() && read[0].priority < read[1].priority, "{heading}");
    }
    for heading in ["Route stop|Customer order no.", "Tour-Stopp|Kundenauftrag", "Consegna n.|Rif. cliente"] {
        let read = pair(heading, ["2|0047", "1|0048"]);
        assert_eq!((read[0].stop, read[0].reference.as_deref()), (Some(2), Some("0047")), "{heading}");
    }
    assert_noted(&import("list.csv", "Name|Dia|Stop\na|1|Leeds", "").unwrap(), "gives no order");
}

#[test]
fn the_job_says_what_was_understood() {
    let job = import("list.csv", format!("Goods|Colli|L cm|W|H cm|Total kg\n{ROWS}"), "").unwrap().job;
    let expected = "list.csv: 10 packages in 2 rows, 3620 kg. Columns: name \"Goods\", quantity \"Colli\", length \"L cm\", \
                    width \"W\" in cm, height \"H cm\", weight of a row \"Total kg\"";
    assert_eq!(job.understood.0, [expected]);
}
