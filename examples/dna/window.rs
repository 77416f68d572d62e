//! The recent bases of a file, and the records that they belong to.
//!
//! Records follow one another with nothing between them, so the matcher sees one stream in large
//! chunks, however short the records are. Offsets count from the start of that stream.

use std::borrow::Cow;
use std::ops::Range;

use super::header;

pub struct Window {
    /// Enough earlier bases to check any site that ends in the fresh ones, and then the fresh ones.
    bases: Vec<u8>,
    /// The offset of `bases[0]`.
    offset: u64,
    /// The index in `bases` of the first fresh base.
    fresh_start: usize,
    /// How many bases a site can have before its last one.
    overlap: usize,
    records: Vec<Record>,
    headers: Vec<u8>,
    is_circular: bool,
    /// The first `overlap` bases of a circular record that began before `offset`.
    first_bases: Vec<u8>,
}

struct Record {
    start: u64,
    /// It is known once the record has ended.
    len: Option<u64>,
    /// Its place in `headers`.
    header: Range<usize>,
}

impl Window {
    pub fn new(longest_motif: usize, is_circular: bool) -> Self {
        Self {
            bases: Vec::new(),
            offset: 0,
            fresh_start: 0,
            overlap: longest_motif.saturating_sub(1),
            records: Vec::new(),
            headers: Vec::new(),
            is_circular,
            first_bases: Vec::new(),
        }
    }

    /// Lets `read` add fresh bases, in place of those that no later site can reach.
    pub fn slide<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        self.forget_old_bases();
        self.forget_old_records();
        self.fresh_start = self.bases.len();
        let outcome = read(self);
        normalise(&mut self.bases[self.fresh_start..]);
        outcome
    }

    fn forget_old_bases(&mut self) {
        let old = self.bases.len().saturating_sub(self.overlap);
        // Waiting until as many can go as must stay keeps the copying linear for a long motif.
        if old >= self.overlap {
            self.save_first_bases();
            self.bases.drain(..old);
            self.offset += old as u64;
        }
    }

    fn forget_old_records(&mut self) {
        if let Some(last) = self.records.pop() {
            self.headers.drain(..last.header.start);
            self.records.clear();
            self.records.push(Record { header: 0..self.headers.len(), ..last });
        }
    }

    fn save_first_bases(&mut self) {
        if self.is_circular
            && let Some(record) = self.records.last()
            && let Some(index) = record.start.checked_sub(self.offset)
        {
            self.first_bases.clear();
            self.first_bases.extend(self.bases[index as usize..].iter().take(self.overlap));
        }
    }

    #[inline]
    pub fn begin_record(&mut self, header: &[u8]) {
        let place = self.headers.len()..self.headers.len() + header.len();
        self.headers.extend_from_slice(header);
        self.records.push(Record { start: self.end(), len: None, header: place });
    }

    #[inline]
    pub fn push(&mut self, bases: &[u8]) {
        self.bases.extend_from_slice(bases);
    }

    #[inline]
    pub fn end_record(&mut self) {
        let end = self.end();
        if let Some(record) = self.records.last_mut() {
            record.len = Some(end - record.start);
        }
        // A circular record simply goes on with its own start.
        if self.is_circular {
            self.save_first_bases();
            self.bases.extend_from_slice(&self.first_bases);
        }
    }

    /// The name of the latest record, for a message.
    pub fn last_name(&self) -> Cow<'_, str> {
        let place = self.records.last().map(|record| record.header.clone());
        String::from_utf8_lossy(header::name(&self.headers[place.unwrap_or_default()]))
    }

    /// The bases that the last slide added, in upper case and with T for U.
    pub fn fresh(&self) -> &[u8] {
        &self.bases[self.fresh_start..]
    }

    /// The offset just past the last base.
    pub fn end(&self) -> u64 {
        self.offset + self.bases.len() as u64
    }

    /// The `len` bases before the offset `end`. The last of them must be fresh.
    pub fn bases_before(&self, end: u64, len: usize) -> &[u8] {
        let end = (end - self.offset) as usize;
        &self.bases[end - len..end]
    }

    /// The name of the record that holds those same bases, and their offset in it. There is none if
    /// they span two records, or if they begin on or would lap a circular record's second round.
    pub fn locate(&self, end: u64, len: usize) -> Option<(&[u8], u64)> {
        let begun = self.records.partition_point(|record| record.start < end);
        let record = self.records[..begun].last()?;
        let start = (end - len as u64).checked_sub(record.start)?;
        let fits = |record_len| start < record_len && len as u64 <= record_len;
        let name = header::name(&self.headers[record.header.clone()]);
        record.len.is_none_or(fits).then_some((name, start))
    }
}

/// Puts `bases` in upper case, with T for U.
fn normalise(bases: &mut [u8]) {
    // Most files need nothing, and to see that is much faster than to write each byte.
    if bases.iter().fold(0, |highest, &base| base.max(highest)) >= b'U' {
        for base in bases {
            let upper = base.to_ascii_uppercase();
            *base = if upper == b'U' { b'T' } else { upper };
        }
    }
}
