//! Tests the downloader against a server on the loopback address.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::time::Duration;

use super::Library;
use super::manifest::{Entry, MANIFEST, sha256};
use super::source::Source;

const CONTENTS: &[u8] = b"NAME: tiny\nEOF\n";
const TIMEOUT: Duration = Duration::from_millis(1500);

enum Reply {
    Whole(Vec<u8>),
    Truncated,
    NotFound,
    Stalled,
}

/// Serves `reply` for paths that end in `ending`, and returns the server's URL.
fn serve(ending: &'static str, reply: Reply) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        let mut held = Vec::new();
        for mut stream in listener.incoming().flatten() {
            let lines = BufReader::new(&stream).lines().map_while(Result::ok);
            let request: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
            let is_known = request[0].split(' ').nth(1).unwrap().ends_with(ending);
            let (status, length, body) = match &reply {
                Reply::Whole(body) if is_known => (200, body.len(), &body[..]),
                Reply::Truncated | Reply::Stalled => (200, CONTENTS.len(), &CONTENTS[..4]),
                _ => (404, 0, &[][..]),
            };
            write!(
                stream,
                "HTTP/1.1 {status} X\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n"
            )
            .unwrap();
            stream.write_all(body).unwrap();
            if matches!(reply, Reply::Stalled) {
                held.push(stream);
            }
        }
    });
    url
}

fn folder(reply: Reply) -> Source {
    Source::Folder(serve("/tiny.tsp", reply))
}

/// Fetches one file into a cache that holds `before`, and returns all that the cache then holds.
fn fetch(before: Option<&[u8]>, sources: &[Source]) -> Vec<Vec<u8>> {
    let cache = tempfile::tempdir().unwrap();
    let library = Library { folder: cache.path().to_owned(), is_cache: true };
    let entry = Entry { file: "tiny.tsp".into(), cities: 1, optimum: 0, sha256: sha256(CONTENTS) };
    if let Some(contents) = before {
        std::fs::write(library.path(&entry), contents).unwrap();
    }
    let missing = library.fill(vec![&entry], sources, TIMEOUT).unwrap();
    let files = std::fs::read_dir(cache.path()).unwrap();
    let held: Vec<_> = files.map(|file| std::fs::read(file.unwrap().path()).unwrap()).collect();
    assert_eq!(missing.is_empty(), held == [CONTENTS]);
    held
}

fn gzip(contents: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(contents).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn a_bad_download_leaves_nothing_and_the_next_source_is_tried() {
    for reply in
        [Reply::Whole(b"corrupt".to_vec()), Reply::Truncated, Reply::NotFound, Reply::Stalled]
    {
        let bad = folder(reply);
        assert!(fetch(None, std::slice::from_ref(&bad)).is_empty());
        assert_eq!(fetch(None, &[bad, folder(Reply::Whole(CONTENTS.into()))]), [CONTENTS]);
    }
}

#[test]
fn a_damaged_file_in_the_cache_is_replaced_and_a_good_one_is_kept() {
    assert_eq!(fetch(Some(b"old"), &[folder(Reply::Whole(CONTENTS.into()))]), [CONTENTS]);
    assert_eq!(fetch(Some(CONTENTS), &[folder(Reply::NotFound)]), [CONTENTS]);
}

#[test]
fn a_mirror_has_a_folder_for_each_kind() {
    let url = serve("/tsp/tiny.tsp", Reply::Whole(CONTENTS.into()));
    assert_eq!(fetch(None, &[Source::FolderByKind(url)]), [CONTENTS]);
}

#[test]
fn archives_are_unpacked() {
    let mut tar = tar::Builder::new(Vec::new());
    let member = gzip(CONTENTS);
    let mut header = tar::Header::new_gnu();
    header.set_size(member.len() as u64);
    tar.append_data(&mut header, "all/tiny.tsp.gz", &member[..]).unwrap();
    let tar = tar.into_inner().unwrap();

    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    zip.start_file("package/tiny.tsp", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(CONTENTS).unwrap();

    for archive in [gzip(&tar), tar, zip.finish().unwrap().into_inner()] {
        let url = serve("/all.tar", Reply::Whole(archive));
        assert_eq!(
            fetch(None, &Source::named(Some(&format!("{url}/all.tar"))).unwrap()),
            [CONTENTS]
        );
    }
}

#[test]
fn a_local_folder_is_a_source() {
    let local = tempfile::tempdir().unwrap();
    std::fs::write(local.path().join("tiny.tsp"), CONTENTS).unwrap();
    assert_eq!(fetch(None, &Source::named(local.path().to_str()).unwrap()), [CONTENTS]);
    assert!(Source::named(local.path().join("absent").to_str()).is_err());
}

#[test]
fn the_manifest_lists_all_of_tsplib() {
    let count = |ending: &str| MANIFEST.iter().filter(|entry| entry.file.ends_with(ending)).count();
    assert_eq!([count(".tsp"), count(".atsp"), count(".opt.tour")], [111, 19, 32]);
}
