BEGIN TRANSACTION;
CREATE TABLE absences (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	person_id INTEGER NOT NULL, 
	reported_at DATETIME NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	from_time TIME, 
	to_time TIME, 
	withdrawn_at DATETIME, 
	CONSTRAINT absences_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT absences_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
CREATE TABLE actuals (
	department VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	person_id INTEGER NOT NULL, 
	duty VARCHAR NOT NULL, 
	amount DOUBLE NOT NULL, 
	CONSTRAINT actuals_key PRIMARY KEY (department, day, person_id, duty), 
	CONSTRAINT actuals_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT actuals_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE audit (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	who VARCHAR NOT NULL, 
	what VARCHAR NOT NULL, 
	approved_by VARCHAR NOT NULL, 
	CONSTRAINT audit_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "audit" VALUES(1,'scanners','2027-01-11 12:00:00.000000','the command line','Loaded a schedule for Mon Jan 11 to Sun Jan 17','');
INSERT INTO "audit" VALUES(2,'scanners','2027-01-11 12:00:00.000000','Hana Ito','Scanner A is down Tue Jan 12, from 09:00','');
CREATE TABLE closures (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	scanner VARCHAR NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	from_time TIME, 
	to_time TIME, 
	withdrawn_at DATETIME, 
	CONSTRAINT closures_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "closures" VALUES(1,'scanners','A','2027-01-12','2027-01-12','09:00:00.000000','00:00:00.000000',NULL);
CREATE TABLE departments (
	"key" VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	directory VARCHAR NOT NULL, 
	digest VARCHAR NOT NULL, 
	files BLOB NOT NULL, 
	refused_digest VARCHAR, 
	address VARCHAR NOT NULL, 
	CONSTRAINT departments_key PRIMARY KEY ("key")
);
INSERT INTO "departments" VALUES('scanners','Two scanners','/var/lib/radshift/scanners','44e906c698b7e3235cdfc6dccb37df90f75571bcdb1a9b79a7454652a4c59329',X'504B0304140000000800CF1C955DC5FAC02BD80000006A0100000F0000006465706172746D656E742E746F6D6C5590414BC0300C85EFF915A1E781DB1411C1C3F42E1EBC8D31C2C8B6C2DA8C364354FCEFB66522BB94BE9747BE476096E048F1091BF0E4387DCCFB87609CC87B0ED1805AC75FE2CBA4731CEC44372F6B7A173100BD0B76807D4B69EB9798436F8D01D9D917513F3CD6B5816993C8C568DA62C44D7474D61F5AECFB1A4E6212FD37FE55E90CFE54F8AF9F931E20AE76D66BD049C8054C85512968DED99FF0A1C2558E90ADBB0A1DD376019F16CD5AE06D064CA4BC48F8BC325EF9089209E76D0AA34B46AA95203BA965AF71243F66601EB715DE0E7923C02F504B0304140000000800CF1C955D394B2B62640000008F0000000900000073746166662E637376F34BCC4DD571CD4DCCCCD109CACF49D5712FCA2F2D28D609CECECCC929E6F248CC4B54F02CC9D7C900321C522B12730B7252F5F28BD27592333253D37472F38BF232F3D2751CB91C810A834A33AB74D01522A9714ACD53F04F49D5494ACDC3AEC4890B00504B01021403140000000800CF1C955DC5FAC02BD80000006A0100000F00000000000000000000008001000000006465706172746D656E742E746F6D6C504B01021403140000000800CF1C955D394B2B62640000008F00000009000000000000000000000080010501000073746166662E637376504B0506000000000200020074000000900100000000',NULL,'http://127.0.0.1:42805');
CREATE TABLE jobs (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	lane VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	subject VARCHAR NOT NULL, 
	payload JSON NOT NULL, 
	attempts INTEGER NOT NULL, 
	stop BOOLEAN NOT NULL, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT jobs_department FOREIGN KEY(department) REFERENCES departments ("key")
);
CREATE TABLE links (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	token VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	person_id INTEGER, 
	CONSTRAINT links_one_token UNIQUE (token), 
	CONSTRAINT links_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT links_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "links" VALUES(1,'scanners','n8z9yvCzjMQertzdBVvhBjoGRUkkJwxW','schedule',NULL);
INSERT INTO "links" VALUES(2,'scanners','TucW1Mdgzbsi3e83tRVkuViGIcfaHQ-E','review',NULL);
CREATE TABLE marks (
	department VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	CONSTRAINT marks_key PRIMARY KEY (department, name), 
	CONSTRAINT marks_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "marks" VALUES('scanners','plan 2027-01-11');
INSERT INTO "marks" VALUES('scanners','tidy 2027-01-11');
CREATE TABLE moves (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	version_id INTEGER NOT NULL, 
	person_id INTEGER NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	imposed BOOLEAN NOT NULL, 
	confirmed_at DATETIME, 
	chase_at DATETIME, 
	CONSTRAINT moves_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT moves_version_id FOREIGN KEY(version_id) REFERENCES versions (id), 
	CONSTRAINT moves_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
CREATE TABLE offers (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	duty VARCHAR NOT NULL, 
	offered_by INTEGER NOT NULL, 
	trades JSON NOT NULL, 
	state VARCHAR NOT NULL, 
	CONSTRAINT offers_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT offers_offered_by FOREIGN KEY(offered_by) REFERENCES people (id)
);
CREATE TABLE outbox (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	"key" VARCHAR NOT NULL, 
	recipient VARCHAR NOT NULL, 
	topic VARCHAR, 
	message JSON NOT NULL, 
	replaces_id INTEGER, 
	home_of INTEGER, 
	attachment VARCHAR, 
	state VARCHAR NOT NULL, 
	tried BOOLEAN NOT NULL, 
	channel VARCHAR, 
	ts VARCHAR, 
	error VARCHAR, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT outbox_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT outbox_home_of FOREIGN KEY(home_of) REFERENCES people (id)
);
INSERT INTO "outbox" VALUES(1,'scanners','61b81d6fdbfd40119fa520dbc188e7b0','hana@example.org',NULL,'{"blocks": []}',NULL,1,NULL,'sent',1,NULL,NULL,NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(2,'scanners','4341ab0475f044fa8771b2d2f89c3cdf','hana@example.org',NULL,'{"blocks": [{"block_id": "scanners/0", "type": "section", "text": {"type": "mrkdwn", "text": "Recorded: Scanner A is down Tue Jan 12, from 09:00.", "verbatim": true}}, {"block_id": "scanners/1", "type": "actions", "elements": [{"type": "button", "action_id": "Reopen/0", "text": {"type": "plain_text", "text": "Take it back", "emoji": false}, "value": "{\"closure\":1}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1797824311.000008',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(3,'scanners','3fabd86f6c404063a0ac7582b9d94394','hana@example.org','proposals 1','{"blocks": [{"block_id": "scanners/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Mon Jan 11 to Sun Jan 17*\nScanner A is down Tue Jan 12, from 09:00.", "verbatim": true}}, {"block_id": "scanners/1", "type": "section", "text": {"type": "mrkdwn", "text": "Nobody is moved.", "verbatim": true}}, {"block_id": "scanners/2", "type": "section", "text": {"type": "mrkdwn", "text": "*Booked scanner time*\n\u2022 About 4 patients to phone\n\u2022 Tue Jan 12, scanner A, 09:00 to 10:00: Neuro closes (about 2 patients)\n\u2022 Tue Jan 12, scanner A, 11:00 to 12:00: Neuro closes (about 2 patients)", "verbatim": true}}, {"block_id": "scanners/3", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "scanners/4", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:42805/review/TucW1Mdgzbsi3e83tRVkuViGIcfaHQ-E/1|See the whole schedule>", "verbatim": true}}, {"block_id": "scanners/5", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":1}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":1}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1797824313.000009',NULL,'2027-01-11 12:00:00.000000');
CREATE TABLE people (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	email VARCHAR NOT NULL, 
	slack_id VARCHAR NOT NULL, 
	role VARCHAR NOT NULL, 
	active BOOLEAN NOT NULL, 
	preferences JSON NOT NULL, 
	CONSTRAINT people_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "people" VALUES(1,'scanners','Hana Ito','hana@example.org','','chief',1,'{}');
INSERT INTO "people" VALUES(2,'scanners','Ana Ruiz','ana@example.org','','',1,'{}');
INSERT INTO "people" VALUES(3,'scanners','Ben Ode','ben@example.org','','',1,'{}');
CREATE TABLE periods (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	start DATE NOT NULL, 
	"end" DATE NOT NULL, 
	version_id INTEGER NOT NULL, 
	CONSTRAINT periods_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT periods_version_id FOREIGN KEY(version_id) REFERENCES versions (id)
);
INSERT INTO "periods" VALUES(1,'scanners','2027-01-11','2027-01-17',1);
CREATE TABLE proposals (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	start DATE NOT NULL, 
	"end" DATE NOT NULL, 
	base_id INTEGER, 
	inputs VARCHAR NOT NULL, 
	ask JSON NOT NULL, 
	content BLOB NOT NULL, 
	summary JSON NOT NULL, 
	state VARCHAR NOT NULL, 
	outcome VARCHAR NOT NULL, 
	created_at DATETIME NOT NULL, 
	needed_by DATETIME NOT NULL, 
	chased INTEGER NOT NULL, 
	chased_at DATETIME NOT NULL, 
	CONSTRAINT proposals_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT proposals_base_id FOREIGN KEY(base_id) REFERENCES versions (id)
);
INSERT INTO "proposals" VALUES(1,'scanners','repair','2027-01-11','2027-01-17',1,'ef9eba1b67a0aadb723129d4397d7fa0022ba1cf14ccbce9e1567d1c3d083dae','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-17", "reason": "Scanner A is down Tue Jan 12, from 09:00."}',X'789C75D04D4AC44010C5F1AB48AD33D855FD319A9D39801708590C4C18B29808E9CC4ABCBBED88A058FF4D121E8FC72FF52E753F6DBBF462C18E87A00755E9645ECFBFA3638B4EB52E97F53AAF7B957E1C43272F0FE1A90FE151437B4A6753F7950E7FD3D85275BBEA76CDED9ADB8D6E37BADDE47693DBCD6E37BBDDE2768BD39D3AB92EB5CEEDB263FBBE6CCBF9E790EDBCF7727BBFCEB7ED4DBE4F79CF9FFD5CF57F3EC0CE003B83B7A3E051D857D857D837D837F85F83FF35F018780C3C113C113C113C113C113C113C093C093C093C093C093C093C193C193C193C193C193C193C053C053C053C053C053CC5F54C1F9F27F838B2','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-17", "reason": "Scanner A is down Tue Jan 12, from 09:00.", "slots": ["About 4 patients to phone", "Tue Jan 12, scanner A, 09:00 to 10:00: Neuro closes (about 2 patients)", "Tue Jan 12, scanner A, 11:00 to 12:00: Neuro closes (about 2 patients)"], "verdict": "Proven the smallest repair.", "status": "optimal"}','open','','2027-01-11 12:00:00.000000','2027-01-11 13:00:00.000000',0,'2027-01-11 12:00:00.000000');
CREATE TABLE requests (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	person_id INTEGER NOT NULL, 
	kind VARCHAR NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	duty VARCHAR NOT NULL, 
	state VARCHAR NOT NULL, 
	CONSTRAINT requests_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT requests_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
CREATE TABLE swaps (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	asker_id INTEGER NOT NULL, 
	colleague_id INTEGER NOT NULL, 
	day DATE NOT NULL, 
	trade JSON NOT NULL, 
	state VARCHAR NOT NULL, 
	CONSTRAINT swaps_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT swaps_asker_id FOREIGN KEY(asker_id) REFERENCES people (id), 
	CONSTRAINT swaps_colleague_id FOREIGN KEY(colleague_id) REFERENCES people (id)
);
CREATE TABLE uploads (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	filename VARCHAR NOT NULL, 
	content BLOB NOT NULL, 
	digest VARCHAR NOT NULL, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT uploads_department FOREIGN KEY(department) REFERENCES departments ("key")
);
CREATE TABLE versions (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	start DATE NOT NULL, 
	"end" DATE NOT NULL, 
	number INTEGER NOT NULL, 
	content BLOB NOT NULL, 
	proposal_id INTEGER, 
	published_at DATETIME NOT NULL, 
	CONSTRAINT versions_one_proposal_id UNIQUE (proposal_id), 
	CONSTRAINT versions_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "versions" VALUES(1,'scanners','2027-01-11','2027-01-17',1,X'789C75D0CD4AC3401486E15B91B34E71CE999F6A76E602BC819045A1A164D108997425DEBB6345503CEFA6291F2FC3C37997BA9FB65D7AB160C743D083AA7432AFE7DFD3B14DA75A97CB7A9DD7BD4A3F8EA1939787F0D487F0A8A1FD4A6753F7B50E7FD7D856755B755B735B73DBE8B6D16D93DB26B7CD6E9BDDB6B86D71DAA993EB52EBDC2E3BB6FF976D39FF1CB29DF71EB7EFEB7CDBDEE4FB94F7FDD9DF55FFEF03BC33C03B83F78E8247C1A3E051F02878143C061E038F81C7C063E031F044F044F044F044F044F044F024F024F024F024F024F024F064F064F064F064F064F064F014F014F014F014F014F014D7337D7C02A410440F',NULL,'2027-01-11 12:00:00.000000');
CREATE INDEX audit_by_department ON audit (department);
CREATE INDEX closures_by_department_last ON closures (department, last);
CREATE INDEX people_by_department ON people (department);
CREATE INDEX people_by_email ON people (email);
CREATE INDEX people_by_slack_id ON people (slack_id);
CREATE UNIQUE INDEX versions_by_department_start_number ON versions (department, start, number);
CREATE INDEX absences_by_department_last ON absences (department, last);
CREATE INDEX links_by_department_kind_person_id ON links (department, kind, person_id);
CREATE INDEX moves_by_department_last ON moves (department, last);
CREATE INDEX offers_by_department_state ON offers (department, state);
CREATE INDEX outbox_by_department_topic ON outbox (department, topic);
CREATE INDEX outbox_by_state ON outbox (state);
CREATE UNIQUE INDEX periods_by_department_end ON periods (department, "end");
CREATE INDEX proposals_by_department_state ON proposals (department, state);
CREATE INDEX requests_by_department_last ON requests (department, last);
CREATE INDEX swaps_by_department_state ON swaps (department, state);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('people',3);
INSERT INTO "sqlite_sequence" VALUES('links',2);
INSERT INTO "sqlite_sequence" VALUES('versions',1);
INSERT INTO "sqlite_sequence" VALUES('periods',1);
INSERT INTO "sqlite_sequence" VALUES('audit',2);
INSERT INTO "sqlite_sequence" VALUES('closures',1);
INSERT INTO "sqlite_sequence" VALUES('jobs',1);
INSERT INTO "sqlite_sequence" VALUES('outbox',3);
INSERT INTO "sqlite_sequence" VALUES('proposals',1);
COMMIT;
