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
INSERT INTO "absences" VALUES(1,'ward',5,'2027-01-11 12:00:00.000000','2027-01-11','2027-01-12',NULL,NULL,'2027-01-11 12:00:00.000000');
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
INSERT INTO "audit" VALUES(1,'ward','2027-01-11 12:00:00.000000','the command line','Loaded a schedule for Mon Jan 11 to Fri Jan 15','');
INSERT INTO "audit" VALUES(2,'ward','2027-01-11 12:00:00.000000','Ben Ode','Ben Ode is out Mon Jan 11 to Tue Jan 12','');
INSERT INTO "audit" VALUES(3,'ward','2027-01-11 12:00:00.000000','radshift','Proposed repair, Mon Jan 11 to Tue Jan 12 became version 2. Mon Jan 11 · Eli Fox: off → Body and Tue Jan 12 · Eli Fox: off → Body','Hana Ito');
INSERT INTO "audit" VALUES(4,'ward','2027-01-11 12:00:00.000000','Ben Ode','Ben Ode is no longer out Mon Jan 11 to Tue Jan 12','');
INSERT INTO "audit" VALUES(5,'ward','2027-01-11 12:00:00.000000','Ana Ruiz','Asked for a swap: Ana Ruiz gives Neuro on Fri Jan 15 to Eli Fox.','');
INSERT INTO "audit" VALUES(6,'ward','2027-01-11 12:00:00.000000','Eli Fox','Accepted a swap: Ana Ruiz gives Neuro on Fri Jan 15 to Eli Fox.','');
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
INSERT INTO "departments" VALUES('ward','Ward','/var/lib/radshift/ward','094705a32b81a9bfbde01eb951ebd4abad0e40641d33889ce4fcdcacbce4bb95',X'504B0304140000000800C31C955DF1EE810D290100007D0200000F0000006465706172746D656E742E746F6D6CB551C14EC3300CBDE72BAC709DC6BA1D40200E63E238D88DC3D48369DC355A9314275155BE1EB79BA609AE2045719E1DBFF7E2DCC01A0C75C8C9914F101DB62D900FF9D0400AC0843178C08F90D31CDE7C3BC0DA23A037B041C6B16EC0A173E1C0E8E223BCB4166C84288C3457756087099EA0501E1DC941BF231BAD9275F415FC94593B625BE1EDA691FD10B452FBBDC96928CB4BD32B659682C1210ADC6B17BC9E814E99C6D093995093C750B3D5A58A499E247717F70F8B852C4562597CDC9DE16F8DE760867F96D88E83FA138DE519327D66CB74A2DB9EFFA16B06691579CE2D5DC9EF28742D411FF8087D434C901A1AA063AA89B53ADA895B9F30F98AB4AA429B9D3FD1EF2E792846875778F903AF44BF0A314D8DC50C963358952A881CF7368E660A998FFA06504B0304140000000800C31C955D4E6BEEA4B40000004B0100000900000073746166662E637376758F516A02311884DF738A1C60106D2FA0B61685AA656FF07733BA8124FF1277C5F5F44DD93EE842DF66E0E31BE62091D844F1019506622F31EA394BDB0CF8CA3C3133D5B48BC7F2F2585ECD5692D85DA7684A58F226B10D9C693EA36E3C4F980330C728D9561C788196F81FF6CEABAD44E1787D421CDBBE1B466655E6AADEDF319DC30207F659C713306B267B74C437D33337C75ADD50546F92C57EFAE4509734958D1A984DF0F6436F60F053CFDFE0AFCEFC00504B01021403140000000800C31C955DF1EE810D290100007D0200000F00000000000000000000008001000000006465706172746D656E742E746F6D6C504B01021403140000000800C31C955D4E6BEEA4B40000004B01000009000000000000000000000080015601000073746166662E637376504B0506000000000200020074000000310200000000',NULL,'http://127.0.0.1:41733');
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
INSERT INTO "links" VALUES(1,'ward','a8ud9HQpAHo0-TvV02pzu3G7nK_rNLNB','schedule',NULL);
INSERT INTO "links" VALUES(2,'ward','zYuEkFkBJI_EskA5Bat1cM6Hlhfs8qWn','review',NULL);
CREATE TABLE marks (
	department VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	CONSTRAINT marks_key PRIMARY KEY (department, name), 
	CONSTRAINT marks_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "marks" VALUES('ward','plan 2027-01-11');
INSERT INTO "marks" VALUES('ward','tidy 2027-01-11');
INSERT INTO "marks" VALUES('ward','file F00000039');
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
INSERT INTO "moves" VALUES(1,'ward',2,7,'2027-01-11','2027-01-12',1,NULL,'2027-01-11 13:00:00.000000');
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
INSERT INTO "outbox" VALUES(1,'ward','8b4925178d034b96b42e3a47b99c496e','hana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Mon Jan 11 to Tue Jan 12*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ben Ode is out Mon Jan 11 to Tue Jan 12 (Body)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*2 moves*", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11 \u00b7 Eli Fox: off \u2192 Body", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12 \u00b7 Eli Fox: off \u2192 Body", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":1,\"move\":1}"}}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/6", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "ward/7", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:41733/review/zYuEkFkBJI_EskA5Bat1cM6Hlhfs8qWn/1|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/8", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":1}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "static_select", "action_id": "RuleOut/3", "placeholder": {"type": "plain_text", "text": "Rule out a move", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Mon Jan 11 \u00b7 Eli Fox: off \u2192 Body", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}, {"text": {"type": "plain_text", "text": "Tue Jan 12 \u00b7 Eli Fox: off \u2192 Body", "emoji": false}, "value": "{\"proposal\":1,\"move\":1}"}]}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1797824288.000010',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(2,'ward','0f26bffebe394d4fae34d13494f6d60f','omar@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Mon Jan 11 to Tue Jan 12*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ben Ode is out Mon Jan 11 to Tue Jan 12 (Body)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*2 moves*", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11 \u00b7 Eli Fox: off \u2192 Body", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12 \u00b7 Eli Fox: off \u2192 Body", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":1,\"move\":1}"}}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/6", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "ward/7", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:41733/review/zYuEkFkBJI_EskA5Bat1cM6Hlhfs8qWn/1|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/8", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":1}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "static_select", "action_id": "RuleOut/3", "placeholder": {"type": "plain_text", "text": "Rule out a move", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Mon Jan 11 \u00b7 Eli Fox: off \u2192 Body", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}, {"text": {"type": "plain_text", "text": "Tue Jan 12 \u00b7 Eli Fox: off \u2192 Body", "emoji": false}, "value": "{\"proposal\":1,\"move\":1}"}]}]}]}',NULL,NULL,NULL,'sent',1,'D00000002','1797824288.000011',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(3,'ward','ac06ac4dc658450f9a9431346d8ef472','hana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Mon Jan 11 to Tue Jan 12*\nApproved by Hana Ito.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ben Ode is out Mon Jan 11 to Tue Jan 12", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Mon Jan 11 \u00b7 Eli Fox: off \u2192 Body\n\u2022 Tue Jan 12 \u00b7 Eli Fox: off \u2192 Body", "verbatim": true}}]}',1,NULL,NULL,'sent',1,'D00000001','1797824288.000010',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(4,'ward','205722c7b73c4b8295cd56216abd5e0b','omar@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Mon Jan 11 to Tue Jan 12*\nApproved by Hana Ito.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ben Ode is out Mon Jan 11 to Tue Jan 12", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Mon Jan 11 \u00b7 Eli Fox: off \u2192 Body\n\u2022 Tue Jan 12 \u00b7 Eli Fox: off \u2192 Body", "verbatim": true}}]}',2,NULL,NULL,'sent',1,'D00000002','1797824288.000011',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(5,'ward','2116ba5fa62a4fa983d4ca376a0e3f50','#radiology',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*The schedule for Mon Jan 11 to Fri Jan 15 has changed*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ben Ode is out Mon Jan 11 to Tue Jan 12", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*Moves*\n\u2022 Mon Jan 11 \u00b7 Eli Fox: off \u2192 Body\n\u2022 Tue Jan 12 \u00b7 Eli Fox: off \u2192 Body", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:41733/schedule/a8ud9HQpAHo0-TvV02pzu3G7nK_rNLNB?day=2027-01-11|Open the schedule>", "verbatim": true}}, {"block_id": "ward/4", "type": "context", "elements": [{"type": "mrkdwn", "text": "Version 2. Approved by Hana Ito.", "verbatim": true}]}]}',NULL,NULL,'version 2','sent',1,'C00000008','1797824289.000014',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(6,'ward','23a2d6a25b6f41af832d22b01197fc70','eli@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Your schedule has changed*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ben Ode is out Mon Jan 11 to Tue Jan 12", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11: off \u2192 Body", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why me?", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12: off \u2192 Body", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why me?", "emoji": false}, "value": "{\"proposal\":1,\"move\":1}"}}, {"block_id": "ward/4", "type": "actions", "elements": [{"type": "button", "action_id": "Confirm/0", "text": {"type": "plain_text", "text": "Got it", "emoji": false}, "value": "{\"move\":1}", "style": "primary"}]}]}',NULL,NULL,NULL,'sent',1,'D00000007','1797824288.000012',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(7,'ward','de908d6228214d998483d0e9874ab62d','ben@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "You are taken off Body on Mon Jan 11 and Body on Tue Jan 12. You have nothing to make up.", "verbatim": true}}]}',NULL,NULL,NULL,'sent',1,'D00000005','1797824288.000013',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(8,'ward','d2d3b3da813e4a96a8083649bb50cf6a','hana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "Ben Ode is no longer out Mon Jan 11 to Tue Jan 12.", "verbatim": true}}]}',NULL,NULL,NULL,'sent',1,'D00000001','1797824289.000019',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(9,'ward','15ff5dfda7174618bf5546a5141c366c','omar@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "Ben Ode is no longer out Mon Jan 11 to Tue Jan 12.", "verbatim": true}}]}',NULL,NULL,NULL,'sent',1,'D00000002','1797824289.000020',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(10,'ward','83dc9daf1b7b406d961ea635e5cbcf81','hana@example.org','proposals 2','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed return, Mon Jan 11 to Tue Jan 12*\nBen Ode is back early.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "*4 moves*", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11 \u00b7 Ben Ode: off \u2192 Body", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11 \u00b7 Eli Fox: Body \u2192 off", "verbatim": true}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12 \u00b7 Ben Ode: off \u2192 Body", "verbatim": true}}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12 \u00b7 Eli Fox: Body \u2192 off", "verbatim": true}}, {"block_id": "ward/6", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/7", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:41733/review/zYuEkFkBJI_EskA5Bat1cM6Hlhfs8qWn/2|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/8", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":2}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":2}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1797824289.000021',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(11,'ward','92a80ac886274f72ae8862f7a2889d2d','omar@example.org','proposals 2','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed return, Mon Jan 11 to Tue Jan 12*\nBen Ode is back early.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "*4 moves*", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11 \u00b7 Ben Ode: off \u2192 Body", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11 \u00b7 Eli Fox: Body \u2192 off", "verbatim": true}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12 \u00b7 Ben Ode: off \u2192 Body", "verbatim": true}}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12 \u00b7 Eli Fox: Body \u2192 off", "verbatim": true}}, {"block_id": "ward/6", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/7", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:41733/review/zYuEkFkBJI_EskA5Bat1cM6Hlhfs8qWn/2|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/8", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":2}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":2}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000002','1797824289.000022',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(12,'ward','e5659e481f5a437987ec9fc398f0500a','hana@example.org','proposals 3','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed undo, Mon Jan 11 to Tue Jan 12*\nHana Ito would undo version 2 of Mon Jan 11 to Fri Jan 15.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "*4 moves*", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11 \u00b7 Ben Ode: off \u2192 Body", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11 \u00b7 Eli Fox: Body \u2192 off", "verbatim": true}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12 \u00b7 Ben Ode: off \u2192 Body", "verbatim": true}}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12 \u00b7 Eli Fox: Body \u2192 off", "verbatim": true}}, {"block_id": "ward/6", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/7", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:41733/review/zYuEkFkBJI_EskA5Bat1cM6Hlhfs8qWn/3|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/8", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":3}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":3}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1797824289.000024',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(13,'ward','e88ad16e7a78444db864dae7fbccab6d','omar@example.org','proposals 3','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed undo, Mon Jan 11 to Tue Jan 12*\nHana Ito would undo version 2 of Mon Jan 11 to Fri Jan 15.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "*4 moves*", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11 \u00b7 Ben Ode: off \u2192 Body", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11 \u00b7 Eli Fox: Body \u2192 off", "verbatim": true}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12 \u00b7 Ben Ode: off \u2192 Body", "verbatim": true}}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12 \u00b7 Eli Fox: Body \u2192 off", "verbatim": true}}, {"block_id": "ward/6", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/7", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:41733/review/zYuEkFkBJI_EskA5Bat1cM6Hlhfs8qWn/3|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/8", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":3}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":3}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000002','1797824289.000026',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(14,'ward','98e2257c0bbf46ce83b4eb345fdbf1a3','hana@example.org','proposals 4','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed edit, Fri Jan 15*\nBy Hana Ito.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "*2 moves*", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Fri Jan 15 \u00b7 Ben Ode: Body \u2192 off", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Fri Jan 15 \u00b7 Omar Reyes: off \u2192 Body", "verbatim": true}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:41733/review/zYuEkFkBJI_EskA5Bat1cM6Hlhfs8qWn/4|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/6", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":4}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":4}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1797824289.000027',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(15,'ward','21e3861754ba488d8b908ae68688e53a','omar@example.org','proposals 4','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed edit, Fri Jan 15*\nBy Hana Ito.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "*2 moves*", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Fri Jan 15 \u00b7 Ben Ode: Body \u2192 off", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Fri Jan 15 \u00b7 Omar Reyes: off \u2192 Body", "verbatim": true}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:41733/review/zYuEkFkBJI_EskA5Bat1cM6Hlhfs8qWn/4|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/6", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":4}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":4}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000002','1797824289.000029',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(16,'ward','725df1a570c3451181602c6b39e96422','hana@example.org',NULL,'{"blocks": []}',NULL,1,NULL,'sent',1,NULL,NULL,NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(17,'ward','2ac6061b3c994146b15c0c73ff365074','hana@example.org',NULL,'{"blocks": []}',NULL,1,NULL,'sent',1,NULL,NULL,NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(18,'ward','8ce187b81809466b8636a51026f690fe','hana@example.org','proposals 5','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed pin, Wed Jan 13*\nHana Ito asks that Ana Ruiz is pinned to Mammo on Wed Jan 13.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "*2 moves*", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Wed Jan 13 \u00b7 Ana Ruiz: Neuro \u2192 Mammo", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":5,\"move\":0}"}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Wed Jan 13 \u00b7 Cara Lind: Mammo \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":5,\"move\":1}"}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/5", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "ward/6", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:41733/review/zYuEkFkBJI_EskA5Bat1cM6Hlhfs8qWn/5|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/7", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":5}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":5}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":5}"}, {"type": "static_select", "action_id": "RuleOut/3", "placeholder": {"type": "plain_text", "text": "Rule out a move", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Wed Jan 13 \u00b7 Ana Ruiz: Neuro \u2192 Mammo", "emoji": false}, "value": "{\"proposal\":5,\"move\":0}"}, {"text": {"type": "plain_text", "text": "Wed Jan 13 \u00b7 Cara Lind: Mammo \u2192 Neuro", "emoji": false}, "value": "{\"proposal\":5,\"move\":1}"}]}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1797824289.000033',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(19,'ward','57592d4cfdc149a58deb37898ed9cfa7','omar@example.org','proposals 5','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed pin, Wed Jan 13*\nHana Ito asks that Ana Ruiz is pinned to Mammo on Wed Jan 13.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "*2 moves*", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Wed Jan 13 \u00b7 Ana Ruiz: Neuro \u2192 Mammo", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":5,\"move\":0}"}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Wed Jan 13 \u00b7 Cara Lind: Mammo \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":5,\"move\":1}"}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/5", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "ward/6", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:41733/review/zYuEkFkBJI_EskA5Bat1cM6Hlhfs8qWn/5|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/7", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":5}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":5}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":5}"}, {"type": "static_select", "action_id": "RuleOut/3", "placeholder": {"type": "plain_text", "text": "Rule out a move", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Wed Jan 13 \u00b7 Ana Ruiz: Neuro \u2192 Mammo", "emoji": false}, "value": "{\"proposal\":5,\"move\":0}"}, {"text": {"type": "plain_text", "text": "Wed Jan 13 \u00b7 Cara Lind: Mammo \u2192 Neuro", "emoji": false}, "value": "{\"proposal\":5,\"move\":1}"}]}]}]}',NULL,NULL,NULL,'sent',1,'D00000002','1797824289.000032',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(20,'ward','6c9e476c9d2b413aa95378d9dbb0e219','ana@example.org',NULL,'{"blocks": []}',NULL,4,NULL,'sent',1,NULL,NULL,NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(21,'ward','f3a92f54478f4bd5afb4b3841890f2de','ana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Neuro on Fri Jan 15*\nChoose whom to ask. The rules hold for each of these.", "verbatim": true}}, {"block_id": "ward/1", "type": "actions", "elements": [{"type": "static_select", "action_id": "OfferSwap/0", "placeholder": {"type": "plain_text", "text": "Give it to", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Hana Ito", "emoji": false}, "value": "{\"swap\":1}"}, {"text": {"type": "plain_text", "text": "Omar Reyes", "emoji": false}, "value": "{\"swap\":2}"}, {"text": {"type": "plain_text", "text": "Dev Rao", "emoji": false}, "value": "{\"swap\":3}"}, {"text": {"type": "plain_text", "text": "Eli Fox", "emoji": false}, "value": "{\"swap\":4}"}]}, {"type": "static_select", "action_id": "OfferSwap/1", "placeholder": {"type": "plain_text", "text": "Swap with", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Cara Lind: Mammo on Fri Jan 15", "emoji": false}, "value": "{\"swap\":5}"}, {"text": {"type": "plain_text", "text": "Ben Ode: Body on Fri Jan 15", "emoji": false}, "value": "{\"swap\":6}"}]}]}]}',NULL,NULL,NULL,'sent',1,'D00000004','1797824291.000036',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(22,'ward','286d9abbb50b4ce7a53e4c78c6494b4a','eli@example.org','swaps 4','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Ana Ruiz asks you for a swap*\nAna Ruiz gives Neuro on Fri Jan 15 to Eli Fox.", "verbatim": true}}, {"block_id": "ward/1", "type": "actions", "elements": [{"type": "button", "action_id": "AcceptSwap/0", "text": {"type": "plain_text", "text": "Accept", "emoji": false}, "value": "{\"swap\":4}", "style": "primary"}, {"type": "button", "action_id": "DeclineSwap/1", "text": {"type": "plain_text", "text": "Decline", "emoji": false}, "value": "{\"swap\":4}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000007','1797824291.000038',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(23,'ward','99b4436a915d4c4cbfd2044f9f3272a0','hana@example.org','proposals 6','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed swap, Fri Jan 15*\nAna Ruiz gives Neuro on Fri Jan 15 to Eli Fox.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "*2 moves*", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Fri Jan 15 \u00b7 Ana Ruiz: Neuro \u2192 off", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Fri Jan 15 \u00b7 Eli Fox: off \u2192 Neuro", "verbatim": true}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:41733/review/zYuEkFkBJI_EskA5Bat1cM6Hlhfs8qWn/6|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/6", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":6}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":6}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1797824291.000042',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(24,'ward','32bf6e73455b4a56b6590552fb0e94c3','omar@example.org','proposals 6','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed swap, Fri Jan 15*\nAna Ruiz gives Neuro on Fri Jan 15 to Eli Fox.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "*2 moves*", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Fri Jan 15 \u00b7 Ana Ruiz: Neuro \u2192 off", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Fri Jan 15 \u00b7 Eli Fox: off \u2192 Neuro", "verbatim": true}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:41733/review/zYuEkFkBJI_EskA5Bat1cM6Hlhfs8qWn/6|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/6", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":6}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":6}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000002','1797824291.000043',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(25,'ward','1f5a21421665466ebd9f89093316f441','eli@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "Eli Fox has accepted, and a chief decides next. Ana Ruiz gives Neuro on Fri Jan 15 to Eli Fox.", "verbatim": true}}]}',22,NULL,NULL,'sent',1,'D00000007','1797824291.000038',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(26,'ward','c896573fcb5b47aba4774c6355a116c7','ana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "Eli Fox has accepted, and a chief decides next. Ana Ruiz gives Neuro on Fri Jan 15 to Eli Fox.", "verbatim": true}}]}',NULL,NULL,NULL,'sent',1,'D00000004','1797824291.000044',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(27,'ward','bd9f6a5fea2f4c4a84bac96a584a0583','hana@example.org','proposals 7','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Edited schedule, Mon Jan 11 to Thu Jan 14*\nSent by Hana Ito.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "*6 moves*", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11 \u00b7 Ben Ode: off \u2192 Body", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11 \u00b7 Eli Fox: Body \u2192 off", "verbatim": true}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12 \u00b7 Ben Ode: off \u2192 Body", "verbatim": true}}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12 \u00b7 Eli Fox: Body \u2192 off", "verbatim": true}}, {"block_id": "ward/6", "type": "section", "text": {"type": "mrkdwn", "text": "Thu Jan 14 \u00b7 Ana Ruiz: Neuro \u2192 off", "verbatim": true}}, {"block_id": "ward/7", "type": "section", "text": {"type": "mrkdwn", "text": "Thu Jan 14 \u00b7 Dev Rao: off \u2192 Neuro", "verbatim": true}}, {"block_id": "ward/8", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/9", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:41733/review/zYuEkFkBJI_EskA5Bat1cM6Hlhfs8qWn/7|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/10", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":7}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":7}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1797824291.000046',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(28,'ward','bc7b0c6f349840d09fde4a8150807c74','omar@example.org','proposals 7','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Edited schedule, Mon Jan 11 to Thu Jan 14*\nSent by Hana Ito.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "*6 moves*", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11 \u00b7 Ben Ode: off \u2192 Body", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11 \u00b7 Eli Fox: Body \u2192 off", "verbatim": true}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12 \u00b7 Ben Ode: off \u2192 Body", "verbatim": true}}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12 \u00b7 Eli Fox: Body \u2192 off", "verbatim": true}}, {"block_id": "ward/6", "type": "section", "text": {"type": "mrkdwn", "text": "Thu Jan 14 \u00b7 Ana Ruiz: Neuro \u2192 off", "verbatim": true}}, {"block_id": "ward/7", "type": "section", "text": {"type": "mrkdwn", "text": "Thu Jan 14 \u00b7 Dev Rao: off \u2192 Neuro", "verbatim": true}}, {"block_id": "ward/8", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/9", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:41733/review/zYuEkFkBJI_EskA5Bat1cM6Hlhfs8qWn/7|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/10", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":7}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":7}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000002','1797824291.000047',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(29,'ward','04def00184974df2938dbed0cccf044b','hana@example.org','proposals 8','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed schedule, Mon Jan 18 to Sun Jan 24*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/2", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven optimal.", "verbatim": true}]}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:41733/review/zYuEkFkBJI_EskA5Bat1cM6Hlhfs8qWn/8|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/4", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":8}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":8}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":8}"}]}]}',NULL,NULL,'proposal 8','sent',1,'D00000001','1797824292.000048',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(30,'ward','1d99652131c249dd9bf9cbb0375eb8d1','omar@example.org','proposals 8','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed schedule, Mon Jan 18 to Sun Jan 24*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/2", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven optimal.", "verbatim": true}]}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:41733/review/zYuEkFkBJI_EskA5Bat1cM6Hlhfs8qWn/8|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/4", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":8}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":8}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":8}"}]}]}',NULL,NULL,'proposal 8','sent',1,'D00000002','1797824292.000049',NULL,'2027-01-11 12:00:00.000000');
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
INSERT INTO "people" VALUES(1,'ward','Hana Ito','hana@example.org','','chief',1,'{}');
INSERT INTO "people" VALUES(2,'ward','Omar Reyes','omar@example.org','','chief',1,'{}');
INSERT INTO "people" VALUES(3,'ward','Dev Rao','dev@example.org','','deputy',1,'{}');
INSERT INTO "people" VALUES(4,'ward','Ana Ruiz','ana@example.org','','',1,'{}');
INSERT INTO "people" VALUES(5,'ward','Ben Ode','ben@example.org','','',1,'{}');
INSERT INTO "people" VALUES(6,'ward','Cara Lind','cara@example.org','','',1,'{}');
INSERT INTO "people" VALUES(7,'ward','Eli Fox','eli@example.org','','',1,'{}');
CREATE TABLE periods (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	start DATE NOT NULL, 
	"end" DATE NOT NULL, 
	version_id INTEGER NOT NULL, 
	CONSTRAINT periods_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT periods_version_id FOREIGN KEY(version_id) REFERENCES versions (id)
);
INSERT INTO "periods" VALUES(1,'ward','2027-01-11','2027-01-15',2);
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
INSERT INTO "proposals" VALUES(1,'ward','repair','2027-01-11','2027-01-15',1,'018dd7ad9029b32f3ace645937c1d585e3388d28fa2a2d6e545ccea362f0c346','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15"}',X'789C55CF3D0A03211086E1BB4CED82E34F16B64C9F5C60B11094C54217D41421E4EE5196C04CF97E3CC5CC075AF7B5C3064AAA7591B820828058029DEC987C6BE9283996DE60DB7729E07E863788D589190F9FF309E276D533BEEA28330A2944069141F587F60A0215839A42CDA066D050681834043A0139B51603FBCBD2DBED44474D93B8EF0F144455C1','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15", "out": [{"name": "Ben Ode", "first": "2027-01-11", "last": "2027-01-12"}], "lost": [["2027-01-11", "Body", "Ben Ode"], ["2027-01-12", "Body", "Ben Ode"]], "changes": [{"day": "2027-01-11", "name": "Eli Fox", "before": [], "after": ["Body"]}, {"day": "2027-01-12", "name": "Eli Fox", "before": [], "after": ["Body"]}], "verdict": "Proven the smallest repair.", "status": "optimal"}','approved','Approved by Hana Ito.','2027-01-11 12:00:00.000000','2027-01-11 14:00:00.000000',0,'2027-01-11 12:00:00.000000');
INSERT INTO "proposals" VALUES(2,'ward','return','2027-01-11','2027-01-15',2,'84647ae31aa923451b49529b585b80b718a6e2f6f188aba144ad5b898c64cc87','{"kind": "return", "start": "2027-01-11", "end": "2027-01-15", "reason": "Ben Ode is back early.", "author": 5, "add": [["2027-01-11", "Body", "Ben Ode"], ["2027-01-12", "Body", "Ben Ode"]], "remove": [["2027-01-11", "Body", "Eli Fox"], ["2027-01-12", "Body", "Eli Fox"]], "volunteers": ["Ben Ode"]}',X'789C55CF310AC3300C85E1BB6856C0B29D1632766F2F6032186282073B60B94329B97BDD7691B6F78B6FD11BB8C7D661016BEC753234110142AA9B3CCDE31499F35E4BAA9D6109C120DC8EED0538AFF88D7B2CE500BCFCEB919E6D941F45129282A4A095D02A681574123A059D825E42AFA01770452899398D97C3D87BCBBF757E0012CE4F02','{"kind": "return", "start": "2027-01-11", "end": "2027-01-15", "reason": "Ben Ode is back early.", "changes": [{"day": "2027-01-11", "name": "Ben Ode", "before": [], "after": ["Body"]}, {"day": "2027-01-11", "name": "Eli Fox", "before": ["Body"], "after": []}, {"day": "2027-01-12", "name": "Ben Ode", "before": [], "after": ["Body"]}, {"day": "2027-01-12", "name": "Eli Fox", "before": ["Body"], "after": []}]}','open','','2027-01-11 12:00:00.000000','2027-01-11 14:00:00.000000',0,'2027-01-11 12:00:00.000000');
INSERT INTO "proposals" VALUES(3,'ward','undo','2027-01-11','2027-01-15',2,'84647ae31aa923451b49529b585b80b718a6e2f6f188aba144ad5b898c64cc87','{"kind": "undo", "start": "2027-01-11", "end": "2027-01-15", "reason": "Hana Ito would undo version 2 of Mon Jan 11 to Fri Jan 15.", "author": 1, "add": [["2027-01-11", "Body", "Ben Ode"], ["2027-01-12", "Body", "Ben Ode"]], "remove": [["2027-01-11", "Body", "Eli Fox"], ["2027-01-12", "Body", "Eli Fox"]], "grid_of": 1}',X'789C55CF310AC3300C85E1BB6856C0B29D1632766F2F6032186282073B60B94329B97BDD7691B6F78B6FD11BB8C7D661016BEC753234110142AA9B3CCDE31499F35E4BAA9D6109C120DC8EED0538AFF88D7B2CE500BCFCEB919E6D941F45129282A4A095D02A681574123A059D825E42AFA01770452899398D97C3D87BCBBF757E0012CE4F02','{"kind": "undo", "start": "2027-01-11", "end": "2027-01-15", "reason": "Hana Ito would undo version 2 of Mon Jan 11 to Fri Jan 15.", "changes": [{"day": "2027-01-11", "name": "Ben Ode", "before": [], "after": ["Body"]}, {"day": "2027-01-11", "name": "Eli Fox", "before": ["Body"], "after": []}, {"day": "2027-01-12", "name": "Ben Ode", "before": [], "after": ["Body"]}, {"day": "2027-01-12", "name": "Eli Fox", "before": ["Body"], "after": []}]}','open','','2027-01-11 12:00:00.000000','2027-01-11 14:00:00.000000',0,'2027-01-11 12:00:00.000000');
INSERT INTO "proposals" VALUES(4,'ward','edit','2027-01-11','2027-01-15',2,'84647ae31aa923451b49529b585b80b718a6e2f6f188aba144ad5b898c64cc87','{"kind": "edit", "start": "2027-01-11", "end": "2027-01-15", "reason": "By Hana Ito.", "author": 1, "add": [["2027-01-15", "Body", "Omar Reyes"]], "remove": [["2027-01-15", "Body", "Ben Ode"]]}',X'789C55CFB10AC32010C6F177B9F9029E310D64ECDEBE80641022C141039E1D4AC9BBD75602E7F6FD8FDF721FE0E2728105B4D2F3A0682002049F36799AEAC931873D459F0AC362AD42B81FDB1B705EF1170F17E301786BF5F4AF5CCBD42209A983D4417DC1A98580BA83A3846307C70E9A0BEA16021A01578418987D7DD9D6BDE7F05FE71715424F03','{"kind": "edit", "start": "2027-01-11", "end": "2027-01-15", "reason": "By Hana Ito.", "changes": [{"day": "2027-01-15", "name": "Ben Ode", "before": ["Body"], "after": []}, {"day": "2027-01-15", "name": "Omar Reyes", "before": [], "after": ["Body"]}]}','open','','2027-01-11 12:00:00.000000','2027-01-15 14:00:00.000000',0,'2027-01-11 12:00:00.000000');
INSERT INTO "proposals" VALUES(5,'ward','pin','2027-01-11','2027-01-15',2,'84647ae31aa923451b49529b585b80b718a6e2f6f188aba144ad5b898c64cc87','{"kind": "pin", "start": "2027-01-11", "end": "2027-01-15", "reason": "Hana Ito asks that Ana Ruiz is pinned to Mammo on Wed Jan 13.", "author": 1, "pin": ["2027-01-13", "Mammo", "Ana Ruiz"]}',X'789C55CFC10AC3200C06E077C93905A376851E77DF5E407A102AC583168C3B8CD1779F5D1DE82D7FF225900F70B629C30C52C86910341001828B6BDB1A4BCB32FB2D061733C36C8C40B8EFEB1B705AF00C0F1BC20E78BBD2D3BD5249BA246A2175903A28FF70BC42857554E1B9A65AA8BA8BAABBA85BA83BA81BB82004CFECCACBA6D45BF2BFEAF80215C84F06','{"kind": "pin", "start": "2027-01-11", "end": "2027-01-15", "reason": "Hana Ito asks that Ana Ruiz is pinned to Mammo on Wed Jan 13.", "changes": [{"day": "2027-01-13", "name": "Ana Ruiz", "before": ["Neuro"], "after": ["Mammo"]}, {"day": "2027-01-13", "name": "Cara Lind", "before": ["Mammo"], "after": ["Neuro"]}], "verdict": "Proven the smallest repair.", "status": "optimal"}','open','','2027-01-11 12:00:00.000000','2027-01-13 14:00:00.000000',0,'2027-01-11 12:00:00.000000');
INSERT INTO "proposals" VALUES(6,'ward','swap','2027-01-11','2027-01-15',2,'84647ae31aa923451b49529b585b80b718a6e2f6f188aba144ad5b898c64cc87','{"kind": "swap", "start": "2027-01-11", "end": "2027-01-15", "reason": "Ana Ruiz gives Neuro on Fri Jan 15 to Eli Fox.", "author": 4, "add": [["2027-01-15", "Neuro", "Eli Fox"]], "remove": [["2027-01-15", "Neuro", "Ana Ruiz"]], "volunteers": ["Ana Ruiz", "Eli Fox"], "swap": 4}',X'789C55CFB10AC32010C6F177B9D980A7A642C6EEED0B888310090E1AF0EC504ADEBDB6A1C5DBBEFFF15BEE05D4426DB08092CA4E1227441010CB3A9EE67E0A44692B399646B03827055CF7F509C27AF1895BC879077139EB1E1FB597E9852344069141F583F31903540CEA116A06358366848641F387D67B013911C5FEB2EB7BABE9BB8E3716324F09','{"kind": "swap", "start": "2027-01-11", "end": "2027-01-15", "reason": "Ana Ruiz gives Neuro on Fri Jan 15 to Eli Fox.", "changes": [{"day": "2027-01-15", "name": "Ana Ruiz", "before": ["Neuro"], "after": []}, {"day": "2027-01-15", "name": "Eli Fox", "before": [], "after": ["Neuro"]}]}','open','','2027-01-11 12:00:00.000000','2027-01-15 14:00:00.000000',0,'2027-01-11 12:00:00.000000');
INSERT INTO "proposals" VALUES(7,'ward','import','2027-01-11','2027-01-15',2,'84647ae31aa923451b49529b585b80b718a6e2f6f188aba144ad5b898c64cc87','{"kind": "import", "start": "2027-01-11", "end": "2027-01-15", "reason": "Sent by Hana Ito.", "author": 1, "add": [["2027-01-11", "Body", "Ben Ode"], ["2027-01-12", "Body", "Ben Ode"], ["2027-01-14", "Neuro", "Dev Rao"]], "remove": [["2027-01-11", "Body", "Eli Fox"], ["2027-01-12", "Body", "Eli Fox"], ["2027-01-14", "Neuro", "Ana Ruiz"]]}',X'789C55CFB10A02310C80E177C99C83A6ED29DCE8AE2F506E285C393AB4074D1D447C77A382A45BFEF011C813B8C7D661016BEC793234110142AA9B5ECDB28ACC79AF25D5CEB08460102EC7F6009C57FCC4359672009E7E754BF726E5A548431A200DD06A68076807E8347403747FE8A4BC867E805E5D5C114A664EF27290796FF93BBDDE128B4F01','{"kind": "import", "start": "2027-01-11", "end": "2027-01-15", "reason": "Sent by Hana Ito.", "changes": [{"day": "2027-01-11", "name": "Ben Ode", "before": [], "after": ["Body"]}, {"day": "2027-01-11", "name": "Eli Fox", "before": ["Body"], "after": []}, {"day": "2027-01-12", "name": "Ben Ode", "before": [], "after": ["Body"]}, {"day": "2027-01-12", "name": "Eli Fox", "before": ["Body"], "after": []}, {"day": "2027-01-14", "name": "Ana Ruiz", "before": ["Neuro"], "after": []}, {"day": "2027-01-14", "name": "Dev Rao", "before": [], "after": ["Neuro"]}]}','open','','2027-01-11 12:00:00.000000','2027-01-11 14:00:00.000000',0,'2027-01-11 12:00:00.000000');
INSERT INTO "proposals" VALUES(8,'ward','plan','2027-01-18','2027-01-24',NULL,'84647ae31aa923451b49529b585b80b718a6e2f6f188aba144ad5b898c64cc87','{"kind": "plan", "start": "2027-01-18", "end": "2027-01-24", "author": 1}',X'789C55CF3D0EC3200C86E1BB78762430F44719BBB7174019908222068884E95045BD7B69BBD8DBF75ACFE203B8C7D661063274998C9DEC1510525DC589FC3845E6BCD5926A6798433008B77D7D019E16FCC63D96B2039EFFF548CF36CA8FB2125A05AD82242129480A3A099D824E412FA157D00BB82094CC9CC6CB61ECADE5DF7A7F001A0E4F09','{"kind": "plan", "start": "2027-01-18", "end": "2027-01-24", "verdict": "Proven optimal.", "status": "optimal"}','open','','2027-01-11 12:00:00.000000','2027-01-18 13:00:00.000000',0,'2027-01-11 12:00:00.000000');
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
INSERT INTO "swaps" VALUES(1,'ward',4,1,'2027-01-15','{"add": [["2027-01-15", "Neuro", 1]], "remove": [["2027-01-15", "Neuro", 4]]}','suggested');
INSERT INTO "swaps" VALUES(2,'ward',4,2,'2027-01-15','{"add": [["2027-01-15", "Neuro", 2]], "remove": [["2027-01-15", "Neuro", 4]]}','suggested');
INSERT INTO "swaps" VALUES(3,'ward',4,3,'2027-01-15','{"add": [["2027-01-15", "Neuro", 3]], "remove": [["2027-01-15", "Neuro", 4]]}','suggested');
INSERT INTO "swaps" VALUES(4,'ward',4,7,'2027-01-15','{"add": [["2027-01-15", "Neuro", 7]], "remove": [["2027-01-15", "Neuro", 4]]}','accepted');
INSERT INTO "swaps" VALUES(5,'ward',4,6,'2027-01-15','{"add": [["2027-01-15", "Mammo", 4], ["2027-01-15", "Neuro", 6]], "remove": [["2027-01-15", "Mammo", 6], ["2027-01-15", "Neuro", 4]]}','suggested');
INSERT INTO "swaps" VALUES(6,'ward',4,5,'2027-01-15','{"add": [["2027-01-15", "Body", 4], ["2027-01-15", "Neuro", 5]], "remove": [["2027-01-15", "Body", 5], ["2027-01-15", "Neuro", 4]]}','suggested');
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
INSERT INTO "versions" VALUES(1,'ward','2027-01-11','2027-01-15',1,X'789C55CF310AC3300C85E1BB6856C0B29D1632766F2F6032186282073B60B94329B97BDD7691B6F78B6FD11BB8C7D661016BEC753234110142AA9B3CCDE31499F35E4BAA9D6109C120DC8EED0538AFF88D7B2CE500BCFCEB919E6D941F45129282A4A095D02A681574123A059D825E42AFA01770452899398D97C3D87BCBBF757E0012CE4F02',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "versions" VALUES(2,'ward','2027-01-11','2027-01-15',2,X'789C55CF3D0A03211086E1BB4CED82E34F16B64C9F5C60B11094C54217D41421E4EE5196C04CF97E3CC5CC075AF7B5C3064AAA7591B820828058029DEC987C6BE9283996DE60DB7729E07E863788D589190F9FF309E276D533BEEA28330A2944069141F587F60A0215839A42CDA066D050681834043A0139B51603FBCBD2DBED44474D93B8EF0F144455C1',1,'2027-01-11 12:00:00.000000');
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
INSERT INTO "sqlite_sequence" VALUES('people',7);
INSERT INTO "sqlite_sequence" VALUES('links',2);
INSERT INTO "sqlite_sequence" VALUES('versions',2);
INSERT INTO "sqlite_sequence" VALUES('periods',1);
INSERT INTO "sqlite_sequence" VALUES('audit',6);
INSERT INTO "sqlite_sequence" VALUES('absences',1);
INSERT INTO "sqlite_sequence" VALUES('jobs',5);
INSERT INTO "sqlite_sequence" VALUES('proposals',8);
INSERT INTO "sqlite_sequence" VALUES('outbox',30);
INSERT INTO "sqlite_sequence" VALUES('moves',1);
INSERT INTO "sqlite_sequence" VALUES('swaps',6);
COMMIT;
