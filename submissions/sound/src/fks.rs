//! Uses the strictest limit, 3n. The entries stay where they are, and all buckets share one array of
//! indices. Buckets draw last first, and those of one key draw nothing.

use lemmark_api::{DuplicateKey, HashFunction, HashSource, StaticTable, View};

const VACANT: usize = usize::MAX;

/// A static perfect table.
pub struct Fks<K, V, S: HashSource<K>> {
    entries: Vec<(K, V)>,
    top: S::Function,
    /// Bucket i has the cells from `starts[i]` to `starts[i + 1]`.
    starts: Vec<usize>,
    functions: Vec<Option<S::Function>>,
    cells: Vec<usize>,
}

impl<K: Eq, V, S: HashSource<K>> StaticTable<K, V, S> for Fks<K, V, S> {
    fn build(entries: Vec<(K, V)>, mut source: S) -> Result<Self, DuplicateKey> {
        let n = entries.len().max(1);
        let same = |i: usize, j: usize| entries[i].0 == entries[j].0;
        let (top, members) = loop {
            let top = source.draw(n);
            let mut members = vec![Vec::new(); n];
            entries.iter().enumerate().for_each(|(i, (key, _))| members[top.hash(key)].push(i));
            if members.iter().map(|it| it.len() * it.len()).sum::<usize>() < 3 * n {
                break (top, members);
            }
            if members
                .iter()
                .any(|it| (1..it.len()).any(|i| it[..i].iter().any(|j| same(it[i], *j))))
            {
                return Err(DuplicateKey);
            }
        };
        let mut starts = vec![0];
        members.iter().for_each(|it| starts.push(starts[starts.len() - 1] + it.len() * it.len()));
        let (mut cells, mut functions) = (vec![VACANT; starts[n]], vec![None; n]);
        for (bucket, members) in members.iter().enumerate().rev() {
            let room = &mut cells[starts[bucket]..starts[bucket + 1]];
            if members.len() <= 1 {
                room.copy_from_slice(members);
                continue;
            }
            'draw: while functions[bucket].is_none() {
                let function = source.draw(room.len());
                room.fill(VACANT);
                for &i in members {
                    match std::mem::replace(&mut room[function.hash(&entries[i].0)], i) {
                        VACANT => {}
                        other if same(i, other) => return Err(DuplicateKey),
                        _ => continue 'draw,
                    }
                }
                functions[bucket] = Some(function);
            }
        }
        Ok(Self { entries, top, starts, functions, cells })
    }

    fn find(&self, key: &K) -> Option<&V> {
        let bucket = self.top.hash(key);
        let room = &self.cells[self.starts[bucket]..self.starts[bucket + 1]];
        let cell = self.functions[bucket].as_ref().map_or(0, |function| function.hash(key));
        self.entries.get(*room.get(cell)?).filter(|entry| *key == entry.0).map(|entry| &entry.1)
    }

    fn len(&self) -> usize {
        self.entries.len()
    }

    fn view(&self) -> View<'_, K, S::Function> {
        let bucket = |(function, ends): (_, &[usize])| {
            let room = self.cells[ends[0]..ends[1]].iter();
            View::array(function, room.map(|i| self.entries.get(*i).map(|entry| &entry.0)))
        };
        View::nested([&self.top], self.functions.iter().zip(self.starts.windows(2)).map(bucket))
    }
}
