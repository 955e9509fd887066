mod dialects;
mod editing;
mod properties;
mod reading;
