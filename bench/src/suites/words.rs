//! One word or name, rare or frequent, in three scripts.

use crate::engines::{memmem_peers, scan};
use crate::inputs::{Inputs, Search};
use crate::table::{BUFFER, Report, chunked_heading, row};

const ENGLISH: &str = "the,you,that,with,which,is,not,water,Shak,Milton,government,Sherlock Holmes,John Watson,quixotic";
const RUSSIAN: &str =
    "не,что,это,только,человек,женщина,жизнь,Москва,Пушкин,Шерлок Холмс,Лев Толстой,электричество";
const CHINESE: &str = "的,一个,我们,可以,文件,软件包,系统,李白,杜甫,孔子,夏洛克·福尔摩斯,不亦乐乎";

pub fn all(inputs: &Inputs, report: &mut Report) {
    chunked_heading("One word or name", &[BUFFER]);
    for (work, words, input) in [
        ("One English word or name", ENGLISH, &inputs.prose),
        ("One Russian word or name", RUSSIAN, &inputs.russian),
        ("One Chinese word or name", CHINESE, &inputs.chinese),
    ] {
        let race = |word: &str| {
            let search = Search { label: word.into(), input: input.clone(), pattern: word.into() };
            row(word, input.len(), &[BUFFER], |chunk| {
                [scan(&search, chunk)].into_iter().chain(memmem_peers(&search, chunk)).collect()
            })[0]
        };
        report.add(work, "`memmem` on a stream", words.split(',').map(race).collect());
    }
}
